"""A quantity's equations, set for a terminal and in LaTeX that needs no package."""

import re
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter, greek_letters_set

from codegain.support.report import Equation

_RATIOS = {"Es/N0": "E_{s}/N_{0}", "E_s/N_0": "E_{s}/N_{0}", "E_over_N0": "E/N_{0}"}
_WORDS = re.compile(r"\\[A-Za-z]+|([A-Za-z]{2,}(?: [A-Za-z0-9]+)*)")


def equation(left: str, right: Any) -> Equation:
    r"""``left = right``.

    >>> print(equation("bit_errors", sympy.binomial(*sympy.symbols("n gamma"))).latex)
    \mathrm{bit\_errors} = {{n} \choose {\gamma}}
    """
    both = sympy.Eq(sympy.Symbol(left), right, evaluate=False)
    lines = sympy.pretty(both, use_unicode=True, wrap_line=False).split("\n")
    latex = _PlainPrinter().doprint(both)
    latex = re.sub(r"\\operatorname\{(\w+)\}", r"\\mathop{\\mathrm{\1}}\\nolimits", latex)
    return Equation("\n".join(line.rstrip() for line in lines), latex)


class _PlainPrinter(LatexPrinter):  # type: ignore[misc]
    """SymPy's own printer takes amsmath for granted, and sets a word as a product of letters."""

    def _print_binomial(self, expr: Any, exp: str | None = None) -> str:
        above, below = map(self._print, expr.args)
        return rf"{{{{{above}}} \choose {{{below}}}}}" + (f"^{{{exp}}}" if exp else "")

    def _print_Symbol(self, expr: Any, style: str = "plain") -> str:
        def upright(found: re.Match[str]) -> str:
            return r"\mathrm{" + found[1].replace(" ", r"\ ") + "}" if found[1] else found[0]

        if expr.name in _RATIOS:
            return f"({_RATIOS[expr.name]})"
        name, bracket, argument = str(expr.name).partition("(")
        head = name.partition("_")[0]
        if len(head) > 1 and head.islower() and head not in greek_letters_set:  # Plain words.
            return r"\mathrm{" + name.replace("_", r"\_") + "}" + bracket + argument
        symbol: str = super()._print_Symbol(sympy.Symbol(name), style)
        return _WORDS.sub(upright, symbol) + bracket + argument
