"""The chances that a search for a sync marker goes wrong."""

from fractions import Fraction

from codegain.model.catalogue import quantity
from codegain.model.parameters import Integer, probability
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import binomial_tail
from codegain.support.errors import InputError


@quantity(
    "sync.marker",
    "How often a search that allows some wrong bits misses a sync marker, or finds a false one",
    [
        Integer("bits", "the marker's length", 1, 4096),
        Integer("allowed", "the most wrong bits that are accepted", 0, 4096),
        probability("p", "the probability that a bit is wrong"),
    ],
    source="The binomial distribution; Scholtz (1980), Frame synchronization techniques",
    outputs={
        "missed": "a marker that was sent has more wrong bits than are allowed",
        "false_alarm": "random data passes for the marker, at one place and one polarity",
    },
    assumptions=(
        "Hard decisions with independent errors, so not those after a Viterbi decoder. A search "
        "of both polarities has twice the false alarms, while allowed is under half of bits."
    ),
)
def _marker(ar: Arithmetic, *, bits: int, allowed: int, p: Fraction) -> dict[str, Number]:
    if allowed >= bits:
        raise InputError(f"allowed must be less than bits, which is {bits}; got {allowed}")
    return {
        "missed": binomial_tail(ar, bits, allowed + 1, ar.number(p)),
        "false_alarm": binomial_tail(ar, bits, bits - allowed, ar.number(Fraction(1, 2))),
    }
