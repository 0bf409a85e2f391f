"""The version. Asking the installed metadata for it would slow the start."""

__version__ = "0.2.0"
