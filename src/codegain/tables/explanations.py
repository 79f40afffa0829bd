"""A quantity or a scheme in words and equations: the answer of ``explain``."""

from collections.abc import Iterator, Sequence

from codegain.model.catalogue import Quantity, known_quantities
from codegain.model.channel import AWGN, AXIS_OPTIONS, MEDIA
from codegain.model.parameters import REQUIRED, Parameter
from codegain.model.point import EVENT_LABELS, EVENTS, Measure
from codegain.model.registry import SchemeLike, SchemeName, all_families, as_word, parse_scheme
from codegain.model.scheme import Scheme
from codegain.support.errors import CodegainError, unknown_name
from codegain.support.report import Equation, Report, Row
from codegain.tables.claims import Claim
from codegain.tables.registry import citations, claims_of

Item = tuple[str, str]


def explain(name: SchemeLike) -> Report:
    """The equations, assumptions, source and known errata of a quantity, scheme or channel."""
    name = as_word(name)
    quantities = known_quantities(name)
    if name in quantities:
        entries, title = [quantities[name]], quantities[name].summary
        items = list(_quantity_items(quantities[name]))
    elif medium := MEDIA.all().get(name.partition(":")[0].strip().lower()):
        entries, (title, *more) = [], medium.description()
        items = [("Example", f"--channel {medium.example or medium.name}")]
        items.append(("Level", " or ".join(AXIS_OPTIONS[axis] for axis in medium.axes)))
        items += [("Note", text) for text in more]
    else:
        families = [family.name for family in all_families()]
        is_scheme = isinstance(name, SchemeName) or ":" in name or "+" in name
        if not is_scheme and name.lower() not in families:
            raise unknown_name("quantity or scheme", name, [*quantities, *families], "see 'list'")
        scheme = parse_scheme(name)
        entries, title = [quantities[each] for each in scheme.quantities], scheme.summary
        items = [*_scheme_items(scheme), *(("Source", entry.source) for entry in entries)]
    items += _errata(name, entries)
    equations = [equation for entry in entries for equation in _equations(entry)]
    rows: list[Row] = [{"item": item, "text": text} for item, text in dict.fromkeys(items)]
    shown = Report(rows, title=f"{name}: {title}", equations=equations)
    shown.headings = {"item": "Item", "text": "Meaning"}
    written: list[Row] = [
        {"item": "Equation", "text": each.text, "latex": each.latex} for each in equations
    ]
    return Report([{"item": "Summary", "text": title}, *written, *rows], display=[shown])


def describe_parameter(parameter: Parameter) -> str:
    """Its meaning, its rule and its default."""
    if parameter.default is REQUIRED:
        default = ""
    else:
        default = "; optional" if parameter.default is None else f"; {parameter.default} by default"
    return f"{parameter.meaning} ({parameter.rule}{default})"


def _quantity_items(entry: Quantity) -> Iterator[Item]:
    for parameter in entry.parameters:
        yield f"{parameter.name}=", describe_parameter(parameter)
    yield from entry.outputs.items()
    yield "Kind", entry.kind
    if entry.unit:
        yield "Unit", entry.unit
    if entry.assumptions:
        yield "Assumptions", entry.assumptions
    yield "Source", entry.source


def _scheme_items(scheme: Scheme) -> Iterator[Item]:
    yield "Rate", f"{scheme.rate} (information bits over channel symbols)"
    if scheme.bits_per_symbol > 1:
        yield "Symbol", f"{scheme.bits_per_symbol} code bits, at a code rate of {scheme.code_rate}"
    if scheme.code.block_bits:
        yield "Word", "(n, k) = ({}, {}), in bits".format(*scheme.code.block_bits)
    try:
        for event in EVENTS:
            if formula := scheme.formula(Measure(event), AWGN):
                yield EVENT_LABELS[event], f"{formula.kind}: {formula.method}"
        for place, method in enumerate(scheme.methods, 1):
            yield f"Method {place}", f"{method.name}: {method.summary}"
    except CodegainError as error:
        yield "Error rates", str(error)
    for note in scheme.notes:
        yield "Note", note


def _equations(entry: Quantity) -> list[Equation]:
    if entry.equations is None:
        return []
    from codegain.tables.equations import equation

    return [equation(left, right) for left, right in entry.equations().items()]


def _errata(name: str, entries: Sequence[Quantity]) -> list[Item]:
    """The reports' errors that these quantities, or this scheme, bring to light: each once."""

    def concerns(claim: Claim) -> bool:
        return name in claim.args.values() or any(
            f"{claim.quantity}.".startswith(f"{entry.name}.") for entry in entries
        )

    found: dict[str, Item] = {}
    for source in citations():
        for claim in filter(concerns, claims_of(source)):
            if claim.finding in ("erratum", "doubtful"):
                text = f"{source}, {claim.where}: {claim.note}"
                found.setdefault(claim.headline or text, (claim.finding.capitalize(), text))
    return list(found.values())
