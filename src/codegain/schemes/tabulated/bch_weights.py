"""Published weights of BCH codes that are too large to enumerate."""

from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

from codegain import reference_data
from codegain.support.files import read_toml


@cache
def _tables() -> dict[str, Any]:
    return read_toml(Path(reference_data.__file__).parent / "bch_weights.toml")


def published_bch_weights(n: int, k: int, *, extended: bool) -> tuple[dict[int, int], str] | None:
    """The weights of a narrow-sense code of full length, and their source."""
    size = n if extended else n + 1
    if (entry := _tables().get(str(size), {}).get(str(k))) is None:
        return None
    half = dict(entry["counts"])
    weights = half | {size - weight: count for weight, count in reversed(half.items())}
    source = f"Desaki, Fujiwara and Kasami (1997), second-hand from OEIS {entry['sequence']}"
    return (weights if extended else punctured(weights, size)), source


def punctured(weights: dict[int, int], n: int) -> dict[int, int]:
    """The weights with one of n positions left out, for a code whose positions are all alike.

    >>> punctured({0: 1, 4: 14, 8: 1}, 8)
    {0: 1, 3: 7, 4: 7, 7: 1}
    """
    counts: Counter[int] = Counter()
    for weight, count in weights.items():
        counts[weight - 1] += count * weight // n
        counts[weight] += count * (n - weight) // n
    return dict(+counts)
