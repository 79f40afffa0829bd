"""``codegain verify``."""

from typing import Annotated

from codegain.commands.delivery import Delivery
from codegain.commands.options import DigitsOption, SchemeArgument, whole_number
from codegain.support.digits import DEFAULT_DIGITS


def command(
    delivery: Delivery,
    scheme: SchemeArgument,
    max_weight: Annotated[
        int | None, whole_number("--max-weight", "W", "Try patterns of up to W errors.")
    ] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Feed a real decoder every error pattern.

    The counts stand beside what the formulas predict; any difference exits 1.

    Example: codegain verify ebch:128,113 --max-weight 4
    """
    from codegain.calc.structure import verify

    delivery.send(verify(scheme, max_weight=max_weight), digits)
