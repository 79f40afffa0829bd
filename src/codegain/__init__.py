"""A calculator and spec-checker for coded space links."""

__version__ = "0.1.0"
