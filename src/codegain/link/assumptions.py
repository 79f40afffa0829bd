"""What a budget leaves unsaid, and what is taken in its place."""

from codegain.link.absorption import absorbing_losses
from codegain.link.budget import Budget
from codegain.link.ground import figures_in_use
from codegain.link.keys import is_loss
from codegain.link.sections.atmosphere import has_atmosphere
from codegain.link.table import Table


def assumptions(budget: Budget, table: Table) -> list[str]:
    """A note on each default that has no line of its own."""
    notes = [_noise_included(budget, table), _left_out(budget, table), _distribution(budget)]
    return [note for note in notes if note]


def supplied_values(table: Table, case: str) -> list[str]:
    """The built-in inputs, for a report that does not show the table's lines."""
    values = [
        f"{line.supplied} = {line.spread.design:.4g} {line.unit.name}"
        for line in table.values()
        if line.supplied
    ]
    return [f"Supplied by codegain ({case}): {', '.join(values)}."] if values else []


def _noise_included(budget: Budget, table: Table) -> str:
    names = [each.name for each in absorbing_losses(budget)]
    if has_atmosphere(table):
        names.insert(0, "the atmosphere")
    keys = "receiver.sky_temperature", "receiver.system_temperature", "receiver.g_over_t"
    known = {*budget.inputs, *figures_in_use(budget)}
    given = next((key for key in keys if key in known), None)
    if given is None or not names or budget.link == "up":
        return ""
    return f"{given} is taken to include the noise of {' and '.join(names)}."


def _left_out(budget: Budget, table: Table) -> str:
    """The losses that most links have, and that this one has no line for."""
    losses = " ".join(name for name in table if name.endswith("_loss"))
    chain = budget.first("receiver.lna_temperature", "receiver.lna_noise_figure")
    counted = {
        "pointing": "point" in losses,
        "polarisation": "polaris" in losses,
        "atmosphere": has_atmosphere(table) or bool(absorbing_losses(budget)),
        "the line to the LNA": not chain or "receiver_line_loss" in table,
        "the stages after the LNA": not chain or "receiver_lna_gain" in table,
        "demodulation": any(is_loss(key) and key.startswith("data.") for key in budget.inputs),
    }
    missing = [name for name, present in counted.items() if not present]
    return f"Not given, so taken to cost nothing: {', '.join(missing)}." if missing else ""


def _distribution(budget: Budget) -> str:
    if any(given.limits and not given.distribution_given for given in budget.inputs.values()):
        return "A tolerance with no distribution is taken as triangular."
    return ""
