"""Callers of solve(): sweeps, sizing, and comparisons with the handbooks."""
