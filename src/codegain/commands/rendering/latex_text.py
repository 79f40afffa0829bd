"""Text and numbers in plain LaTeX, with their widths, so that a table can be fitted to a page.

Everything is ASCII and needs no package. Widths are in ems of Computer Modern, rounded up.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from codegain.commands.rendering.spelling import in_ascii


class Piece(NamedTuple):
    """LaTeX that stays on one line."""

    latex: str
    width: float


_WIDTHS = {
    character: width
    for width, characters in {
        0.29: "il.,:;!'`[]|",
        0.34: " fj-",
        0.40: "Irst()",
        0.46: "cez",
        0.51: "0123456789ag$*/?{}\\",
        0.54: 'Jkoqvxy"',
        0.59: "Sbdhnpu",
        0.70: "EFLPZ^~",
        0.80: "ABCDGHKNOQRTUVXYw&+<=>@_",
        0.85: "m#%",
    }.items()
    for character in characters
}
_WIDEST = 1.05
_ESCAPES = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"{{{character}}}" for character in "[]*`"},  # Or \\ or a ligature takes it.
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': r"\texttt{\char34}",
    "–": r"{\textendash}", "—": r"{\textemdash}", "“": "{``}", "”": "{''}", "‘": "{`}",
    "ß": r"{\ss}", "ø": r"{\o}", "Ø": r"{\O}", "æ": r"{\ae}", "Æ": r"{\AE}", "œ": r"{\oe}",
    "Œ": r"{\OE}", "ł": r"{\l}", "Ł": r"{\L}", "ı": r"{\i}", "§": r"$\S$",
}  # fmt: skip
_GREEK = "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩϵϑϕµ"
_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi "
    "Omega epsilon vartheta phi mu"
)
_LATIN_TWINS = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_MATHEMATICS = {
    **{letter: f"\\{name}" for letter, name in zip(_GREEK, _GREEK_NAMES.split(), strict=True)},
    **{letter: rf"\mathrm{{{twin}}}" for letter, twin in _LATIN_TWINS.items()},
    "±": r"\pm", "×": r"\times", "·": r"\cdot", "⋅": r"\cdot", "÷": r"\div", "−": "-",
    "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "≠": r"\ne", "≡": r"\equiv", "∈": r"\in",
    "°": r"^\circ", "′": "'", "√": r"\surd", "∞": r"\infty", "∑": r"\Sigma",
    "→": r"\to", "←": r"\gets", "⊕": r"\oplus",
}  # fmt: skip
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_SCRIPTS = {"<super>": "^", "<sub>": "_"}

_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)%?)(?:[eE]\+?(-?)0*(\d+))?", re.ASCII)
_PERHAPS_A_NAME = re.compile(r"\d+[eE]\d+")  # Such as 1E5, or hexadecimal data.
_INFINITIES = {"inf": Piece(r"$\infty$", 1.05), "-inf": Piece(r"$-\infty$", 1.85)}
_DIGITS_PER_PIECE = 5
_PARTS = re.compile(r"[^_/,:+=.]*[_/,:+=.]+|.+")


@lru_cache(maxsize=1024)
def _character(character: str) -> Piece:
    if character in _MATHEMATICS:
        return Piece(f"${_MATHEMATICS[character]}$", _WIDEST)
    if character.isascii() or character in _ESCAPES:
        return Piece(_ESCAPES.get(character, character), _WIDTHS.get(character, _WIDEST))
    if script := _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0]):
        latex, width = _text(unicodedata.normalize("NFKC", character))
        return Piece(rf"${script}{{\mbox{{\tiny {latex}}}}}$", width + 0.2)
    parts = unicodedata.normalize("NFD", character)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        return Piece(rf"\{_ACCENTS[accent]}{{{base}}}", _WIDTHS.get(base, _WIDEST))
    return _character(base) if base in _MATHEMATICS else _text(in_ascii(character))


def _joined(pieces: list[Piece]) -> Piece:
    latex = "".join(piece.latex for piece in pieces)
    return Piece(latex, sum(piece.width for piece in pieces))


def _text(text: str) -> Piece:
    """Two hyphens stay two, as in the name of an option."""
    latex, width = _joined([_character(character) for character in text])
    return Piece(re.sub("-(?=-)", "-{}", latex), width)


def _number(text: str, size: int) -> list[Piece] | None:
    """In pieces of ``size`` characters, and then the power of ten. None if it is no number."""
    if text in _INFINITIES:
        return [_INFINITIES[text]]
    found = _NUMBER.fullmatch(text)
    if found is None or _PERHAPS_A_NAME.fullmatch(text):
        return None
    figures, sign, power = found.groups()
    runs = [_text(figures[start : start + size]) for start in range(0, len(figures), size)]
    pieces = [Piece(f"${run.latex}$", run.width + 0.45 * ("-" in run.latex)) for run in runs]
    if power:
        last = pieces.pop()
        width = last.width + 2.35 + 0.7 * len(sign) + 0.45 * len(power)
        pieces.append(Piece(rf"{last.latex[:-1]}\times10^{{{sign}{power}}}$", width))
    return pieces


def whole(text: str) -> Piece:
    r"""A cell on one line.

    >>> print(whole("1.5e-7").latex, whole("3σ, 5% of a_b").latex)
    $1.5\times10^{-7}$ 3$\sigma$, 5\% of a\_b
    """
    return _joined(_number(text, len(text)) or [_text(" ".join(_words(text)))])


def widest_word(text: str, *, parted: bool = False) -> float:
    """With ``parted``, a name such as ``word_errors`` counts as two words."""
    words = _words(re.sub(r"[_.,:]+", r"\g<0> ", text) if parted else text)
    return max((_text(word).width for word in words), default=0)


def wrapped(text: str, width: float) -> list[str]:
    """Lines of at most ``width``. One that ends between two words keeps its space."""
    if (cell := whole(text)).width <= width:
        return [cell.latex]
    lines, left = [""], width
    for piece in _number(text, _DIGITS_PER_PIECE) or _pieces(text, width):
        if piece.width > left and piece.latex != " ":
            lines.append("")
            left = width
        lines[-1] += piece.latex
        left -= piece.width
    return lines


def flowing(lines: list[str]) -> str:
    """One paragraph, which TeX may break wherever ``wrapped`` did."""
    ends = ["" if line.endswith(" ") else "\\allowbreak\n" for line in lines[:-1]]
    return "".join(line + end for line, end in zip(lines, [*ends, ""], strict=True)).rstrip()


def _words(text: str) -> list[str]:
    return unicodedata.normalize("NFC", text).split()


def _pieces(text: str, width: float) -> Iterator[Piece]:
    """Words and spaces. A word that is too wide is cut after its signs, or else anywhere."""
    for word in _words(text):
        for part in [word] if _text(word).width <= width else _PARTS.findall(word):
            if (piece := _text(part)).width <= width:
                yield piece
            else:
                yield from (_character(x) if x != "-" else Piece("{-}", _WIDTHS[x]) for x in part)
        yield _character(" ")
