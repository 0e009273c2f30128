"""The one error that bad input raises, and help in wording it."""

from collections.abc import Iterable
from difflib import get_close_matches


class CaseError(ValueError):
    """The input is wrong. The message names the key, the cause and the cure."""


class PreloadError(CaseError):
    """The preload buckles the plate by itself, which to a search over plates is an answer and no fault."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest of `choices` to a mistyped word, or else lists them."""
    known = {choice.lower(): choice for choice in choices}
    if close := get_close_matches(word.lower(), known, n=1):
        return f'Did you mean "{known[close[0]]}"?'
    names = list(known.values())
    return "Choose from: " + ", ".join(names[:30]) + (", ..." if len(names) > 30 else ".")
