"""The catalogue's entries. Each module here registers those of one topic."""
