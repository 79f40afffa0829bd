"""The common CRCs by name. The parameters are second-hand, from Greg Cook's CRC catalogue."""

from typing import NamedTuple


class CrcModel(NamedTuple):
    """The parameters of Williams (1993), A painless guide to CRC error detection algorithms."""

    generator: int
    """With its top bit."""
    initial: int = 0
    final: int = 0
    reflected: bool = False


_CRC_32, _ONES_32 = 0x104C11DB7, 0xFFFFFFFF

CATALOGUE = {
    "crc-8": CrcModel(0x107),
    "crc-8/maxim": CrcModel(0x131, reflected=True),
    "crc-8/dvb-s2": CrcModel(0x1D5),
    "crc-16/ccitt-false": CrcModel(0x11021, 0xFFFF),
    "crc-16/xmodem": CrcModel(0x11021),
    "crc-16/kermit": CrcModel(0x11021, reflected=True),
    "crc-16/x-25": CrcModel(0x11021, 0xFFFF, 0xFFFF, reflected=True),
    "crc-16/arc": CrcModel(0x18005, reflected=True),
    "crc-16/modbus": CrcModel(0x18005, 0xFFFF, reflected=True),
    "crc-24/openpgp": CrcModel(0x1864CFB, 0xB704CE),
    "crc-24/lte-a": CrcModel(0x1864CFB),
    "crc-32": CrcModel(_CRC_32, _ONES_32, _ONES_32, reflected=True),
    "crc-32c": CrcModel(0x11EDC6F41, _ONES_32, _ONES_32, reflected=True),
    "crc-32/mpeg-2": CrcModel(_CRC_32, _ONES_32),
    "crc-32/bzip2": CrcModel(_CRC_32, _ONES_32, _ONES_32),
}

OTHER_NAMES = {
    "ccsds": "crc-16/ccitt-false",
    "crc-16/ccsds": "crc-16/ccitt-false",
    "crc-16/ibm-3740": "crc-16/ccitt-false",
    "crc-16/ibm-sdlc": "crc-16/x-25",
    "crc-8/smbus": "crc-8",
    "crc-8/maxim-dow": "crc-8/maxim",
    "crc-32/iso-hdlc": "crc-32",
    "crc-32/iscsi": "crc-32c",
}
