"""DVB-S2: its outer BCH codes, and its modes from baseband frame to constellation."""
