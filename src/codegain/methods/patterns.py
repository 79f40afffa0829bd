"""``verify``: what a real decoder does with every error pattern, beside what formulas predict."""

from codegain.model.verification import Verification
from codegain.support.errors import InputError, TooLargeError
from codegain.support.progress import progress
from codegain.support.report import Report, Row

_HEADINGS = {
    "weight": "Weight",
    "patterns": "Patterns",
    "corrected": "Corrected",
    "detected": "Detected",
    "miscorrected": "Miscorrected",
    "bit_errors": "Bit errors",
}


def verify_patterns(plan: Verification, max_weight: int | None) -> Report:
    """One row for each weight from 0. The report is ``ok`` if no count differs."""
    weights = range(_last_weight(plan, max_weight) + 1)
    rows: list[Row] = []
    differences = []
    with progress("decoding error patterns", sum(map(plan.decodings, weights))) as advance:
        for weight in weights:
            counts, predicted = plan.count(weight, advance), plan.predict(weight)
            claims = {key: value for key, value in predicted.items() if value is not None}
            wrong = [key for key, value in claims.items() if value != counts[key]]
            differences += [
                f"At weight {weight}, {key.replace('_', ' ')}: "
                f"{counts[key]:,} counted, but {claims[key]:,} predicted."
                for key in wrong
            ]
            named = {f"predicted_{key}": value for key, value in predicted.items()}
            agrees = not wrong if claims else None
            rows.append({"weight": weight, **counts, **named, "agrees": agrees})
            rows[-1] |= plan.example(weight)
    notes, trials = plan.notes(weights[-1]), plan.further_trials()
    notes += [note for note, passed in trials if passed]
    differences[:0] = [note for note, passed in trials if not passed]
    if any(row[key] is None for row in rows for key in named):
        notes.append("A prediction is left empty where no formula gives it.")
    verdict = differences or ["Every count that a formula predicts agrees."]
    headings = {**_HEADINGS, **plan.headings, "agrees": "Agrees"}
    return Report(rows, verdict + notes, plan.title, headings, list(headings), ok=not differences)


def _last_weight(plan: Verification, asked: int | None) -> int:
    if asked is not None and asked > plan.length:
        raise InputError(f"--max-weight must be from 0 to the length, {plan.length}, got {asked}")
    wanted, limit = (plan.length, plan.usual) if asked is None else (asked, plan.most)
    last, words = 0, 1
    while last < wanted and (words := words + plan.decodings(last + 1)) <= limit:
        last += 1
    if asked is not None and last < asked:
        raise TooLargeError(
            f"--max-weight may be at most {last} for {plan.name}, got {asked}: weight {last + 1} "
            f"already takes {words:,} decodings, and the limit is {int(limit):,}{plan.advice}"
        )
    return last
