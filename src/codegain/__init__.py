"""A calculator and spec-checker for coded space links.

The names below are the public API: one function for each command, which returns the same rows.
Everything else may change. Each is loaded on first use.

>>> import codegain
>>> print(codegain.required("mariner9", ber="5e-3").rows[0]["ebn0_db"])
3.05691
"""

import importlib
from typing import TYPE_CHECKING

from codegain.support.errors import CodegainError, InputError, NoAnswerError, TooLargeError
from codegain.support.version import __version__ as __version__

if TYPE_CHECKING:
    from codegain.calc.ber import error_rates as ber
    from codegain.calc.coding.runs import decode, encode
    from codegain.calc.evaluate import evaluate
    from codegain.calc.objects.codec import Codec, scheme
    from codegain.calc.own_formulas import formula, prove
    from codegain.calc.required import required
    from codegain.calc.simulate import simulate
    from codegain.calc.structure import describe as code
    from codegain.calc.structure import verify
    from codegain.commands.output import plot, render, save_plot
    from codegain.link.passes.questions import passes
    from codegain.link.questions import budget
    from codegain.support.report import Report
    from codegain.support.result import Kind, Result
    from codegain.tables.checking import assert_agrees, check
    from codegain.tables.explanations import explain
    from codegain.tables.listings import listing
    from codegain.tables.reproduction import reproduce as table

__all__ = [
    "Codec", "CodegainError", "InputError", "Kind", "NoAnswerError", "Report", "Result",
    "TooLargeError", "assert_agrees", "ber", "budget", "check", "code", "decode", "encode",
    "evaluate", "explain", "formula", "listing", "passes", "plot", "prove", "render", "required",
    "save_plot", "scheme", "simulate", "table", "verify",
]  # fmt: skip

_HOMES = {
    "Codec": "calc.objects.codec:Codec",
    "Kind": "support.result:Kind",
    "Report": "support.report:Report",
    "Result": "support.result:Result",
    "assert_agrees": "tables.checking:assert_agrees",
    "ber": "calc.ber:error_rates",
    "budget": "link.questions:budget",
    "check": "tables.checking:check",
    "code": "calc.structure:describe",
    "decode": "calc.coding.runs:decode",
    "encode": "calc.coding.runs:encode",
    "evaluate": "calc.evaluate:evaluate",
    "explain": "tables.explanations:explain",
    "formula": "calc.own_formulas:formula",
    "listing": "tables.listings:listing",
    "passes": "link.passes.questions:passes",
    "plot": "commands.output:plot",
    "prove": "calc.own_formulas:prove",
    "render": "commands.output:render",
    "required": "calc.required:required",
    "save_plot": "commands.output:save_plot",
    "scheme": "calc.objects.codec:scheme",
    "simulate": "calc.simulate:simulate",
    "table": "tables.reproduction:reproduce",
    "verify": "calc.structure:verify",
}

if not TYPE_CHECKING:  # A type checker would take every misspelt name for this.

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'codegain' has no attribute {name!r}")
        module, _, attribute = _HOMES[name].partition(":")
        found = getattr(importlib.import_module(f"codegain.{module}"), attribute)
        if not isinstance(found, type):
            from codegain.support.arguments import checked

            found = checked(found, name)
        return globals().setdefault(name, found)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
