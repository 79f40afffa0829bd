"""Running a scheme's real encoder and decoder on a user's text and files."""
