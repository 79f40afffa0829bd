"""One scheme's parameters, ``family:positional,...,key=value,...``, as its builders read them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal, TypeVar, overload

from codegain.model.parameters import Real
from codegain.support.errors import CodegainError, InputError, quoted, unknown_name
from codegain.support.files import read_bytes
from codegain.support.parsing import parse_integer, parse_number

CONCATENATION = "outer+inner"
MODULATED = "code+modulation"
_MOST_HASHED_BYTES = 100_000_000

Word = TypeVar("Word", bound=str)


@dataclass(frozen=True, eq=False)
class Matrix:
    """A binary matrix from Python, which stands where a scheme's text would name a file."""

    holds: Literal["generator", "check"]
    shape: tuple[int, int]
    rows: Any
    """Of its ones, as an array; and so are ``columns``."""
    columns: Any
    digest: str

    def __str__(self) -> str:
        return f"{self.holds}#{self.digest[:8]}"


@dataclass
class Spec:
    """The parts of a scheme's text. A part that no builder asks for is an error."""

    text: str
    family: str
    positional: list[str] = field(default_factory=list)
    keys: dict[str, str] = field(default_factory=dict)
    parts: Sequence[Spec] = ()
    """Those of a concatenation, outer first."""
    matrix: Matrix | None = None
    example: str = field(default="", init=False)
    decoder: str = field(default="", init=False)
    """The decoder that was chosen, or the default."""
    _decoders: Sequence[str] = field(default=(), init=False)
    _files: dict[str, str | None] = field(default_factory=dict, init=False)
    _asked: set[str] = field(default_factory=set, init=False)
    _positional_read: bool = field(default=False, init=False)

    @classmethod
    def of(cls, family: str, /, *positional: object, **keys: object) -> Spec:
        """From parameters, with the text that would give them. A key that is None is left out.

        >>> Spec.of("rs", 255, 223, interleave=5, shorten=None).text
        'rs:255,223,interleave=5'
        """
        values = [str(value) for value in positional]
        given = {key: str(value) for key, value in keys.items() if value is not None}
        items = ",".join([*values, *(f"{key}={value}" for key, value in given.items())])
        return cls(f"{family}:{items}" if items else family, family, values, given)

    def with_keys(self, /, **keys: object) -> Spec:
        """A fresh copy with other keys; in a concatenation, those of the inner code."""
        if not self.parts:
            changed = Spec.of(self.family, *self.positional, **{**self.keys, **keys})
            return replace(changed, matrix=self.matrix)
        keyed = 0 if self.family == MODULATED else 1
        parts = [part.with_keys(**keys if i == keyed else {}) for i, part in enumerate(self.parts)]
        return Spec("+".join(part.text for part in parts), self.family, parts=parts)

    @classmethod
    def parse(cls, text: str) -> Spec:
        family, _, rest = text.partition(":")
        spec = cls(text, family.strip().lower())
        for item in rest.split(",") if rest.strip() else []:
            key, equals, value = (part.strip() for part in item.partition("="))
            if not key or (equals and not value):
                raise InputError(f"scheme {quoted(text)} has an empty item")
            if not equals:
                spec.positional.append(key)
            elif key.lower() in spec.keys:
                raise InputError(f"scheme {quoted(text)} gives {key} twice")
            else:
                spec.keys[key.lower()] = value
        return spec

    def values(self) -> list[str]:
        """The positional values, however many."""
        self._positional_read = True
        return self.positional

    def integers(self, *names: str, low: int = 1, high: int = 1 << 20) -> list[int]:
        """Exactly these positional values, as whole numbers."""
        if len(self.values()) != len(names):
            raise InputError(
                f"{self.family} takes {','.join(names)}, as in {self.example}; "
                f"got {quoted(self.text)}"
            )
        return [
            parse_integer(f"{self.family}: {name}", value, low, high)
            for name, value in zip(names, self.positional, strict=True)
        ]

    def get(self, key: str) -> str | None:
        """A key's text, or None."""
        self._asked.add(key)
        return self.keys.get(key)

    @overload
    def integer(self, key: str, default: int, low: int, high: int) -> int: ...
    @overload
    def integer(self, key: str, default: None, low: int, high: int) -> int | None: ...
    def integer(self, key: str, default: int | None, low: int, high: int) -> int | None:
        text = self.get(key)
        return default if text is None else parse_integer(f"{self.family}: {key}", text, low, high)

    def number(self, key: str) -> Fraction | None:
        text = self.get(key)
        return None if text is None else parse_number(f"{self.family}: {key}", text)

    def real(
        self, key: str, default: object, low: int | Fraction, high: int | Fraction
    ) -> Fraction:
        return Real(f"{self.family}: {key}", "", low, high).parse(self.get(key) or default)

    def flag(self, key: str, *, default: bool = False) -> bool:
        """A key that is 0 or 1."""
        return bool(self.integer(key, int(default), 0, 1))

    def choice(self, key: str, choices: Sequence[Word]) -> Word:
        """One of ``choices``; the first is the default."""
        text = (self.get(key) or choices[0]).lower()
        if text not in choices:
            raise unknown_name(f"{self.family} {key}", text, choices)
        return choices[choices.index(text)]

    def choose_decoder(self, names: Sequence[str]) -> str:
        """A family with only one decoder has no key for it."""
        self._decoders = names
        self.decoder = self.choice("decoder", names) if len(names) > 1 else names[0]
        return self.decoder

    def file(self) -> str:
        """The positional values as a file's path. Its contents join the fingerprint."""
        if not self.values():
            raise InputError(f"{self.family} needs a file, as in {self.example}")
        return self.depend_on(",".join(self.positional))

    def given_matrix(self) -> Matrix | None:
        """The matrix from Python, whose label is then the one positional value."""
        self._positional_read |= self.matrix is not None
        return self.matrix

    @property
    def any_matrix(self) -> Matrix | None:
        """That of any stage."""
        return next((each.matrix for each in self._stages if each.matrix), None)

    def depend_on(self, path: str) -> str:
        """Take a file's contents into the fingerprint. With no such file there is none."""
        self._files[path] = _digest(path)
        return path

    def adopt_files(self, part: Spec) -> None:
        """Depend on the files of a scheme that was built on this one's behalf, as by a preset."""
        own = {path for each in self._stages for path in each._files}
        for each in part._stages:
            self._files |= {path: hashed for path, hashed in each._files.items() if path not in own}

    def nameless(self) -> Spec:
        """A copy with no fingerprint, for a scheme that no text would build."""
        copy = Spec(self.text, self.family)
        copy.depend_on("")
        return copy

    @property
    def fingerprint(self) -> str | None:
        """The text, with a digest of each file. None if one is a pipe. Checkpoints store it."""
        digests = [digest for each in self._stages for digest in each._files.values()]
        if None in digests:
            return None
        digests += [each.matrix.digest for each in self._stages if each.matrix]
        return self.text + "".join(f" sha256={digest}" for digest in digests)

    @property
    def _stages(self) -> list[Spec]:
        return [self, *(stage for part in self.parts for stage in part._stages)]

    def is_current(self) -> bool:
        """Whether every file still holds what it held."""
        files = [file for each in self._stages for file in each._files.items()]
        return all(digest and digest == _digest(path) for path, digest in files)

    def take(self, *keys: str) -> dict[str, str]:
        """Those of ``keys`` that were given, for a preset to hand on to its parts."""
        return {key: value for key in keys if (value := self.get(key)) is not None}

    def finish(self) -> None:
        """Refuse whatever the builder did not read."""
        if self.positional and not self._positional_read:
            raise InputError(
                f"{self.family} takes no positional values, got {quoted(self.positional[0])}"
            )
        for key in self.keys:
            if key not in self._asked:
                error = unknown_name(f"{self.family} key", key, sorted(self._asked))
                if self._decoders[1:] and "decoder" not in self.keys:
                    others = "|".join(self._decoders[1:])
                    raise InputError(f"{error} (decoder={others} may take other keys)")
                raise error


def _digest(path: str) -> str | None:
    from hashlib import sha256

    try:  # A pipe can be read only once. The builder says what is wrong with any other file.
        data = read_bytes(path, _MOST_HASHED_BYTES) if os.path.isfile(path) else None
    except CodegainError:
        return None
    return None if data is None else sha256(data).hexdigest()
