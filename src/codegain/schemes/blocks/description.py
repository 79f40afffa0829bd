"""A block code in rows and words."""

from codegain.schemes.blocks.weights import ASKED, CodeWeights
from codegain.support.figure import counts_figure
from codegain.support.report import Report, Row
from codegain.support.result import Kind

_HEADINGS = {
    "n": "Length n",
    "k": "Dimension k",
    "d": "Minimum distance d",
    "d_kind": "Kind of d",
    "rate": "Rate",
    "symbol_bits": "Bits per symbol",
    "corrects": "Errors corrected",
    "detects": "Errors corrected or detected",
}


def describe_code(weights: CodeWeights, further: Row, summary: str) -> Report:
    code, distance = weights.code, weights.distance
    row: Row = {
        "n": code.block_bits[0] // code.symbol_bits,
        "k": code.k,
        "d": int(distance.value),
        "d_kind": distance.kind.value,
        "rate": code.rate,
        "symbol_bits": code.symbol_bits,
        **further,
    }
    notes = [summary]
    if distance.kind is not Kind.EXACT:
        notes.append(f"The weights are too costly to enumerate here; {distance.method}.")
    headings = {key: _HEADINGS.get(key, key.replace("_", " ").capitalize()) for key in row}
    return Report([row], notes, code.name, headings, upright=True)


def describe_weights(known: CodeWeights) -> Report:
    weights = dict(sorted(known.all(ASKED).items()))
    title = f"Weights of {known.code.name}"
    return Report(
        [{"weight": weight, "count": count} for weight, count in weights.items()],
        [known.method],
        title,
        {"weight": "Weight", "count": "Code words"},
        figure=counts_figure("Weight", {"Code words": weights}, title),
    )
