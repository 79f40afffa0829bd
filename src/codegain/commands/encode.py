"""``codegain encode``."""

from codegain.commands.data_options import (
    BitsOption,
    DataDelivery,
    FileArgument,
    HexOption,
    SymbolsOption,
    UnpackedOption,
)
from codegain.commands.options import DigitsOption, SchemeArgument
from codegain.support.digits import DEFAULT_DIGITS


def command(
    delivery: DataDelivery,
    scheme: SchemeArgument,
    file: FileArgument = None,
    bits: BitsOption = None,
    symbols: SymbolsOption = None,
    hex: HexOption = None,
    unpacked: UnpackedOption = False,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Encode bits, symbols or a file.

    Example: codegain encode rs:7,3 --symbols 1,2,3
    """
    from codegain.calc.coding.runs import encode

    report = encode(
        scheme,
        bits=bits,
        symbols=symbols,
        hex=hex,
        file=file,
        to=delivery.for_data(file),
        unpacked=unpacked,
    )
    delivery.send_summary(report, file, digits)
