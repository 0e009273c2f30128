"""A sweep for people: its progress, its summary and its plots."""
