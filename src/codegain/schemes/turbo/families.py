"""The turbo family."""

from codegain.model.registry import Family, register_family
from codegain.schemes.turbo.facts import TurboFacts
from codegain.schemes.turbo.scheme import iterative

register_family(
    Family(
        "ccsds-turbo",
        "ccsds-turbo:1784,rate=1/3",
        "CCSDS turbo codes: k = 1784, 3568, 7136 or 8920 at rate 1/2, 1/3, 1/4 or 1/6",
        TurboFacts,
        dict.fromkeys(("log-map", "max-log"), iterative),
    )
)
