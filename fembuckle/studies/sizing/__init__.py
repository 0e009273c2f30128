"""The least thickness, rigidity or web height at which a panel reaches a load factor."""

from .outcome import Sizing
from .procedure import size

__all__ = ["Sizing", "size"]
