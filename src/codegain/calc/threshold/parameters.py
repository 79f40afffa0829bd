"""Parameters that the threshold decoders' quantities share."""

from fractions import Fraction

from codegain.calc.parameters import Integer, Parameter, Real

REPORT = "Neuman and Lumb (1968)"
MOST_SAMPLES = 10**7
LEAST_P = Fraction(1, 10**12)

SCHEME = Parameter("scheme", "a threshold-decoded scheme, such as dsc:73,45 or massey:24,12")
CHANNEL = Real(
    "p", "the channel's error rate before decoding", LEAST_P, Fraction(1, 2), open_high=True
)
ERRORS = Integer("errors", "channel errors in a packet", 1, 4096)
WORD_BITS = Integer("word_bits", "bits in a word", 1, 64, default=7)


def samples(name: str, default: int) -> Integer:
    return Integer(name, f"the most {name} to decode", 100, MOST_SAMPLES, default=default)
