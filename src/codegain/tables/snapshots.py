"""Today's results as a claims file, to catch a change tomorrow."""

import os
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from codegain.support.errors import CodegainError, InputError
from codegain.support.files import PathLike, check_writable, write_atomically
from codegain.support.progress import notice
from codegain.support.version import __version__
from codegain.tables.budget_snapshots import identity, record_budget
from codegain.tables.claims import Claim, ClaimsFile, claims_text, read_document
from codegain.tables.findings import counted
from codegain.tables.verdicts import Checked, present_value


def check_replaceable(path: PathLike) -> None:
    """Refuse to record over anything but an earlier snapshot: a file may hold printed values."""
    name = os.fspath(path)
    if not name.lower().endswith(".toml"):
        raise InputError(f"--record must name the .toml file to write, got {name!r}")
    check_writable(path)
    try:
        precious = os.path.isfile(path) and read_document(path)
    except CodegainError:
        precious = {"unreadable": True}
    if precious and precious.get("snapshot") is not True:
        raise InputError(
            f"--record would overwrite {name!r}, which is not a snapshot; "
            "use 'codegain check TARGET --record NEW.toml'"
        )


def write_snapshot(path: PathLike, checks: Sequence[Checked], digits: int) -> None:
    """Today's value of each claim that a quantity computed, and of each line of each budget."""
    sources = {identity(name): name for checked in checks for name in checked.budgets}
    budgets = [each for name in sources.values() for each in record_budget(name, path, digits)]
    judgements = [
        x for checked in checks for x in checked.judgements if x.claim or not checked.budgets
    ]
    several = len({each.source for each in judgements}) > 1
    claims = []
    for each in judgements:
        if (old := each.claim) is not None and each.computed is not None:
            where = f"{each.source}, {each.where}" if several else each.where
            blank = Claim(each.source, where, "", old.quantity, old.args, old.output, slow=old.slow)
            claims.append(replace(blank, printed=present_value(blank, digits)))
    if not claims and not budgets:
        raise InputError("--record needs a claim, a curve or a budget with a computed value")
    title = f"A snapshot of the results of codegain {__version__} on {date.today()}"
    write_atomically(path, claims_text(ClaimsFile(title, claims, snapshot=True, budgets=budgets)))
    left = len(judgements) - len(claims)
    rest = f"; left out {left} with no computed quantity" if left else ""
    counts = {"claim": len(claims), "budget": len(sources)}
    what = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    notice(f"recorded {what} in {os.fspath(path)!r}{rest}")
