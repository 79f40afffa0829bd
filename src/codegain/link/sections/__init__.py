"""The sections of a design control table, each of which writes its lines on a sheet."""
