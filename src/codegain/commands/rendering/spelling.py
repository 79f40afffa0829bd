"""Stand-ins for the characters that a terminal's encoding lacks."""

import unicodedata

_SIGNS = {
    "−": "-", "–": "-", "—": "-", "±": "+/-", "×": "x", "·": "*", "⋅": "*", "≤": "<=", "≥": ">=",
    "≈": "~", "≠": "!=", "√": "sqrt", "∞": "inf", "°": " deg", "²": "^2", "³": "^3", "µ": "u",
    "→": "->", "‘": "'", "’": "'", "“": '"', "”": '"', "─": "-", "│": "|", "⎮": "|",
    "¼": " 1/4", "½": " 1/2", "¾": " 3/4",
}  # fmt: skip


def spell(error: UnicodeError) -> tuple[str, int]:
    """An error handler for ``codecs``."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(in_ascii, error.object[error.start : error.end])), error.end


def in_ascii(character: str) -> str:
    """A sign's usual spelling, a Greek letter's name, a letter less its accent, or else a code.

    >>> print(*map(in_ascii, "−σΔé火"))
    - sigma Delta e \\u706b
    """
    if character in _SIGNS:
        return _SIGNS[character]
    name = unicodedata.name(character, "").split()
    if len(name) == 4 and (name[0], name[2]) == ("GREEK", "LETTER"):
        return name[3].lower() if character.islower() else name[3].title()
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore")
    return (bare or character.encode("ascii", "backslashreplace")).decode()
