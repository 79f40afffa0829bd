"""A budget over time: its passes, and the data that they bring home."""
