"""LDPC codes: those of CCSDS and DVB-S2, and any from a file."""
