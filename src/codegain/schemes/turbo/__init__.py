"""The CCSDS turbo codes."""
