"""Published tables and figures. Each module here lists its own in ``TABLES``."""
