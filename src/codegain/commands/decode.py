"""``codegain decode``."""

from typing import Annotated

from typer import Option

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
    soft: Annotated[
        str | None,
        Option(
            "--soft",
            metavar="f32|i8|u8",
            help="FILE holds a value per bit, positive for 0; in u8, 0 is a sure 0, 255 a sure 1.",
        ),
    ] = None,
    invert: Annotated[bool, Option("--invert", help="A positive soft value means 1.")] = False,
    erasures: Annotated[
        bool, Option("--erasures", help="A soft value of 0 is an erasure, for a hard decoder.")
    ] = False,
    each: Annotated[bool, Option("--each", help="Show a row for each word or frame.")] = False,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Decode bits, symbols or a file; exit 1 if a word fails.

    In --bits, --symbols and --hex, a ? marks an erasure. With marker=1 in a CCSDS scheme, the
    frames are searched for; exit 1 if one is lost, or none is found.

    Example: codegain decode rs:7,3 --symbols '1,?,3,0,5,1,3'
    """
    from codegain.calc.coding.runs import decode

    report = decode(
        scheme,
        bits=bits,
        symbols=symbols,
        hex=hex,
        file=file,
        to=delivery.for_data(file),
        unpacked=unpacked,
        soft=soft,
        invert=invert,
        erasures=erasures,
        each=each,
    )
    delivery.send_summary(report, file, digits)
