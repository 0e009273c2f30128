"""A verification of the handbooks in the terminal, as JSON and as a page."""
