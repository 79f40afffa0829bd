"""``outer+inner``: one scheme inside another."""

from codegain.calc.concatenation.scheme import ConcatenatedScheme
from codegain.calc.scheme import Scheme

__all__ = ["ConcatenatedScheme", "concatenate"]


def concatenate(outer: Scheme, inner: Scheme) -> Scheme:
    """The outer scheme's code words, sent as the inner scheme's data."""
    return ConcatenatedScheme(outer, inner)
