"""Text that is safe on any terminal."""

import codecs
import io
import sys
import unicodedata

_SPELLINGS = {
    "²": "^2",
    "³": "^3",
    "·": "*",
    "×": "x",
    "−": "-",
    "–": "-",
    "±": "+-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "√": "sqrt",
    "°": "deg",
    "…": "...",
    "λ": "lambda",  # Unicode spells it without the b
}


def plain(text: str) -> str:
    """A user's text on one line, with no character that could steer a terminal or reorder the line."""
    return "".join(" " if c.isspace() else c if c.isprintable() else ascii(c)[1:-1] for c in text)


def prepare_streams() -> None:
    """Where the console cannot show a character, spell it out instead of failing."""
    codecs.register_error("fembuckle.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fembuckle.spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and name.count(" ") == 3:
        letter = name.split()[-1]
        return letter.lower() if character.islower() else letter.title()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"
