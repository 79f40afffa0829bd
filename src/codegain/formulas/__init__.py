"""Closed forms, one topic a file. Nothing here may import a code or a decoder."""
