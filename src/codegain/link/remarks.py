"""What is to be said of all the rows of a sweep or a ranking, or of all the places of a pass."""

from codegain.calc.unanswered import unanswered_notes
from codegain.link.assumptions import assumptions, supplied_values
from codegain.link.budget import Budget
from codegain.link.cautions import CHECKS, warn
from codegain.link.solve import NoSolutionError
from codegain.link.table import Table, of_each_link
from codegain.model.method import Declined
from codegain.support.errors import CodegainError


class Remarks:
    """Each kind of warning is given once, for the first case that earns it."""

    def __init__(self) -> None:
        self.first: tuple[Budget, Table] | None = None
        self._case = ""
        self._waiting = list(CHECKS)
        self._warnings: list[str] = []
        self._declines: list[Declined] = []
        self._unsolved = 0

    def examine(self, budget: Budget, table: Table, case: str) -> None:
        if self.first is None:
            self.first, self._case = (budget, table), case
        for check in list(self._waiting):
            if found := of_each_link(check, budget, table):
                self._warnings += [f"{case}{text}" for text in found]
                self._waiting.remove(check)

    def unanswered(self, error: CodegainError, case: str = "") -> str:
        """Count a case that cannot be worked out, and give its ``why``."""
        why = str(error)
        error.args = (f"{case}{why}",)
        self._declines.append(Declined.by(error.with_traceback(None)))
        return why

    def unsolved(self, error: NoSolutionError) -> str:
        """Count a case with no solution, which is itself an answer, and give its ``why``."""
        self._unsolved += 1
        return str(error)

    def notes(self, rows: int, *, reasons: bool = True) -> list[str]:
        """The defaults taken and the warnings. It refuses if no case has an answer."""
        unanswered = unanswered_notes(self._declines, rows)
        notes = []
        if self.first is not None:
            notes += of_each_link(assumptions, *self.first)
            notes += supplied_values(self.first[1], self._case.removesuffix(": "))
        if reasons:
            notes += unanswered
        if self._unsolved:
            warn([f"no solution in {self._unsolved:,} of {rows:,} rows; the column why says why"])
        return [*notes, *warn(self._warnings)]
