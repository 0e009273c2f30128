"""A result as one HTML file for a checker. It needs no other file and no network."""

from .page import write_report

__all__ = ["write_report"]
