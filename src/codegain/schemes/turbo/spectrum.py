"""A turbo code in rows: its parameters, and its lightest words."""

from fractions import Fraction

from codegain.codes.turbo.ccsds import PATTERNS
from codegain.codes.turbo.component import CONNECTIONS, MEMORY, STATES
from codegain.codes.turbo.terms import ALL_ONES, MOST_ONES, Term, terms
from codegain.methods.cache import cached
from codegain.schemes.turbo.facts import TurboFacts
from codegain.support.progress import notice
from codegain.support.report import Report, Row
from codegain.support.result import Kind

WEIGHT_LIMITS = {Fraction(1, 2): 36, Fraction(1, 3): 66, Fraction(1, 4): 92, Fraction(1, 6): 144}
"""The heaviest word that is sought at each rate. The time grows as its cube."""
_HEADINGS = {
    "scheme": "Scheme",
    "rate": "Nominal rate",
    "states": "States of each encoder",
    "connections": "Connections G0 to G3",
    "outputs": "Outputs sent",
    "distance": "Weight",
    "words": "Words",
    "bit_errors": "Information weight",
    "kind": "Kind",
}


def lightest_terms(code: TurboFacts) -> list[Term]:
    """The words that the search finds up to the limit for the code's rate. It takes seconds."""

    def search() -> list[Term]:
        from codegain.codes.turbo.search import light_words

        notice(f"searching for the light words of {code.standard}; later runs reuse them")
        return terms(light_words(code.turbo, WEIGHT_LIMITS[code.rate]))

    return [Term(*term) for term in cached(["light words", code.standard], search)]


def parameters(code: TurboFacts, summary: str) -> Report:
    """One row, with nothing that needs the search."""
    row: Row = {
        "scheme": code.name,
        "n": code.n,
        "k": code.k,
        "d": None,
        "rate": code.rate,
        "states": STATES,
        "connections": ", ".join(f"{taps:0{MEMORY + 1}b}" for taps in CONNECTIONS),
        "outputs": ", then ".join(" ".join(names) for names in PATTERNS[code.rate]),
    }
    notes = [summary, "--spectrum N searches for the lightest words, which bound d from above."]
    shown = [column for column in row if column != "d"]
    return Report([row], notes, headings=_HEADINGS, shown=shown, upright=True)


def spectrum_report(code: TurboFacts, count: int | None) -> Report:
    """A row for each of the first ``count`` weights that were found; None for all."""
    found = lightest_terms(code)
    rows: list[Row] = [
        {"distance": weight, "words": words, "bit_errors": ones, "kind": Kind.LOWER_BOUND}
        for weight, words, ones in found[:count]
    ]
    notes = [
        f"The search finds every word whose message has up to {ALL_ONES} ones, and those with up "
        f"to {MOST_ONES} whose shape repeats along the frame. So each count is a lower bound, and "
        f"d is at most {found[0].weight}.",
        "The information weight is the ones in the messages of all the words of a row.",
    ]
    if count is None or count > len(found):
        notes.append(f"The search stops at weight {WEIGHT_LIMITS[code.rate]}.")
    return Report(rows, notes, f"Lightest words of {code.name}", _HEADINGS)
