"""Reading users' files as they are really saved, and writing without losing anything."""

import codecs
import os
import re
import stat
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from codegain.support.errors import InputError, TooLargeError, quoted
from codegain.support.outputs import refuse_if_claimed

MAX_FILE_BYTES = 20_000_000
MAX_TOML_NESTING = 32

PathLike = str | os.PathLike[str]
_PASTED = (
    (("\N{NO-BREAK SPACE}", "\N{NARROW NO-BREAK SPACE}"), "make that no-break space a plain one"),
    (tuple("“”„‘’"), "make the curly quotes straight"),
    (("```",), "remove the Markdown fence"),
)


_digests: list[dict[str, str]] = []


@contextmanager
def digests_of_reads() -> Iterator[dict[str, str]]:
    """The SHA-256 of each file that is read inside this block, by its name."""
    _digests.append({})
    try:
        yield _digests[-1]
    finally:
        _digests.pop()


@contextmanager
def reading(place: str) -> Iterator[None]:
    """Turn a failure to open or to read a file into one clear error."""
    try:
        yield
    except (OSError, ValueError) as error:  # The second is for a path with a null character.
        raise InputError(f"cannot read {place}: {_reason(error)}") from None


def read_bytes(path: PathLike, limit: int = MAX_FILE_BYTES) -> bytes:
    """A whole file, refused if it is longer than ``limit`` bytes."""
    refuse_if_claimed(path)
    with reading(repr(os.fspath(path))), open(path, "rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise TooLargeError(f"{path}: a file may hold at most {limit:,} bytes")
    for digests in _digests:
        from hashlib import sha256

        digests[os.fspath(path)] = sha256(data).hexdigest()
    return data


def decode_text(data: bytes, name: str) -> str:
    """Text from UTF-8, UTF-16 or Windows-1252, less its BOM, with plain newlines."""
    head = data[:200]
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif head.count(0) > len(head) // 3:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{name} must be text (UTF-8, UTF-16 or Windows-1252), but holds binary data")


def read_text(path: PathLike, limit: int = MAX_FILE_BYTES) -> str:
    """A text file, however an editor or a spreadsheet encoded it."""
    return decode_text(read_bytes(path, limit), os.fspath(path))


def parse_toml(text: str, name: str) -> dict[str, Any]:
    """A TOML document. Floats stay text, so that their digits are kept as written."""
    too_deep = TooLargeError(f"{name}: TOML may nest at most {MAX_TOML_NESTING} levels deep")
    part = r"""[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\."""
    if re.search(rf"(?m)(?:^[ \t]*+\[*+|[{{,])(?:{part}){{{MAX_TOML_NESTING}}}", text):
        raise too_deep  # Checked first: the parser takes quadratic time over a dotted key.
    try:
        document = tomllib.loads(text, parse_float=lambda digits: digits.replace("_", ""))
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise InputError(f"{name} is not valid TOML: {error}{_cause(text, error)}") from None
    level: list[Any] = [document]
    for _ in range(MAX_TOML_NESTING):
        level = [
            child
            for node in level
            for child in (node.values() if isinstance(node, dict) else node)
            if isinstance(child, dict | list)
        ]
    if level:
        raise too_deep
    return document


def _cause(text: str, error: ValueError) -> str:
    """What a word processor or a web page left at the place where the parser stopped."""
    place = re.search(r"line (\d+), column (\d+)", str(error))
    rest = text.split("\n")[int(place[1]) - 1][int(place[2]) - 1 :] if place else ""
    return next((f"; {advice}" for marks, advice in _PASTED if rest.startswith(marks)), "")


def read_toml(path: PathLike, limit: int = MAX_FILE_BYTES) -> dict[str, Any]:
    """A user's TOML file; see ``parse_toml``."""
    return parse_toml(read_text(path, limit), os.fspath(path))


def check_format(version: object, current: int, name: str) -> None:
    """Refuse a stored file whose ``format`` is missing, malformed or from a later release."""
    if version is None:
        raise InputError(f"{name}: the format version is missing; add 'format = {current}' on top")
    if isinstance(version, bool) or not isinstance(version, int) or version < 1:
        raise InputError(
            f"{name}: format must be a whole number such as {current}, without quotes; "
            f"got {quoted(version)}"
        )
    if version > current:
        raise InputError(
            f"{name} has format {version}, but this codegain reads up to format {current}; "
            "upgrade codegain"
        )


@contextmanager
def writing(place: str) -> Iterator[None]:
    """Turn a failure to write into one clear error. A closed pipe stays a ``BrokenPipeError``."""
    try:
        yield
    except BrokenPipeError:
        # It is given no errno, since Typer would otherwise take it and exit with 1.
        raise BrokenPipeError(f"cannot write {place}: the reader has closed it") from None
    except OSError as error:
        raise InputError(f"cannot write {place}: {_reason(error)}") from None


def _descriptor(path: PathLike) -> int | None:
    """The open stream that a path names. A shell may have led it to the end of a log."""
    name = os.path.abspath(path)
    found = re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", name)
    return int(found[1]) if found else {"/dev/stdout": 1, "/dev/stderr": 2}.get(name)


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[BinaryIO]:
    """A file that replaces ``path`` only once it is complete. A pipe or device is written as is."""
    with writing(repr(os.fspath(path))):
        descriptor = _descriptor(path)
        if descriptor is not None or (os.path.exists(path) and not os.path.isfile(path)):
            with open(path if descriptor is None else os.dup(descriptor), "wb") as device:
                yield device
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.part")
        try:
            with open(draft, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write a whole file, or leave the old one as it was."""
    with atomic_writer(path) as file:
        file.write(content.encode(errors="replace") if isinstance(content, str) else content)


def check_writable(path: PathLike) -> None:
    """Refuse an output path before the work is done, so that no long run is lost to a typo."""
    if os.path.isdir(path):
        raise InputError(f"cannot write {os.fspath(path)!r}: it is a folder")
    folder = os.path.dirname(os.path.abspath(path))
    if not os.path.exists(path) and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise InputError(f"cannot write {os.fspath(path)!r}: its folder is missing or read-only")


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
