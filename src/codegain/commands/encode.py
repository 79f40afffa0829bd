"""``codegain encode``."""

from codegain.commands.data_options import (
    BitsOption,
    DataFormatOption,
    DataOutputOption,
    FileArgument,
    HexOption,
    SymbolsOption,
    UnpackedOption,
    check_summary_format,
    deliver_summary,
)
from codegain.commands.options import ColumnsOption, DigitsOption, SchemeArgument
from codegain.support.digits import DEFAULT_DIGITS


def command(
    scheme: SchemeArgument,
    file: FileArgument = None,
    bits: BitsOption = None,
    symbols: SymbolsOption = None,
    hex: HexOption = None,
    unpacked: UnpackedOption = False,
    digits: DigitsOption = DEFAULT_DIGITS,
    form: DataFormatOption = None,
    columns: ColumnsOption = None,
    output: DataOutputOption = None,
) -> None:
    """Encode bits, symbols or a file.

    Example: codegain encode rs:7,3 --symbols 1,2,3
    """
    from codegain.calc.coding.runs import encode

    check_summary_format(form, file, output)
    report = encode(
        scheme,
        bits=bits,
        symbols=symbols,
        hex=hex,
        file=file,
        to=file and output,
        unpacked=unpacked,
    )
    deliver_summary(report, form, file, output, digits, columns=columns)
