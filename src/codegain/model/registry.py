"""From a scheme's name to the scheme."""

import re
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Generic, TypeVar

from codegain import manifest
from codegain.model.channel import BPSK
from codegain.model.facts import CodeFacts
from codegain.model.parameters import Parameter
from codegain.model.scheme import Scheme
from codegain.model.spec import CONCATENATION, MODULATED, Matrix, Spec
from codegain.support.errors import InputError, TooLargeError, quoted, unknown_name
from codegain.support.registry import Registry, is_built_in

MAX_SCHEME_LENGTH = 4096

Facts = TypeVar("Facts", bound=CodeFacts)
Decoders = Mapping[str, Callable[[Spec, Facts], Scheme]]
"""By name, what attaches each decoder to a code."""


@dataclass(frozen=True)
class Named:
    """A name before the colon, as ``list schemes`` shows it."""

    name: str
    example: str
    summary: str


@dataclass(frozen=True)
class Family(Named, Generic[Facts]):
    """Codes, and the decoders that ``decoder=`` attaches to them; the first is the default.

    To give a family more decoders, register a copy of it with those, under another example.
    """

    build_code: Callable[[Spec], Facts]
    decoders: Decoders[Facts]


@dataclass(frozen=True)
class Preset(Named):
    """A scheme that is put together from those of other families."""

    build: Callable[[Spec], Scheme]


@dataclass(frozen=True)
class Stage(Preset):
    """A modulation: the last stage of a scheme, or alone an uncoded one."""


class SchemeObject(ABC):
    """What a user holds in place of a scheme's name."""

    noun = Scheme.noun

    @abstractmethod
    def build(self) -> Scheme:
        """The scheme, for one question."""


class SchemeName(str):
    """The name of an object, which takes its scheme along where only text goes, as in a budget."""

    scheme: Scheme


SchemeLike = str | Scheme | SchemeObject
Schemes = SchemeLike | Iterable[SchemeLike]
_MATRIX_FAMILIES = ("linear", "ldpc")

FAMILIES: Registry[Family[Any] | Preset] = Registry("scheme", manifest.FAMILIES)
WRAPPERS: Registry[Callable[[Spec], Scheme | None]] = Registry("wrapper", manifest.WRAPPERS)
"""Each reads keys that several families share, and builds the scheme only if it finds some."""
_preset_in_hand: ContextVar[Spec | None] = ContextVar("preset", default=None)


def register_family(*families: Family[Any] | Preset) -> None:
    """Make schemes known to every command."""
    for family in families:
        FAMILIES.add(family.example, family)


def all_families() -> list[Family[Any] | Preset]:
    return list(FAMILIES.all().values())


def preset(name: str, expansion: str, summary: str) -> Preset:
    """A name that stands for one scheme of another family. It takes that scheme's keys."""

    def build(spec: Spec) -> Scheme:
        return build_as(spec, Spec.parse(expansion).with_keys(**spec.take(*spec.keys)))

    return Preset(name, name, f"{summary} ({expansion})", build)


def build_as(spec: Spec, expansion: Spec) -> Scheme:
    """The scheme of ``expansion``, under the name that the user typed."""
    return replace(build_scheme(replace(expansion, text=spec.text)), spec=spec)


def parse_scheme(text: SchemeLike, matrix: Matrix | None = None) -> Scheme:
    """Build ``family:positional,...,key=value,...``, or ``outer+inner``, with any modulation."""
    if isinstance(text, Scheme):
        return text
    if isinstance(text, SchemeObject):
        return text.build()
    if isinstance(text, SchemeName):
        return text.scheme
    if not isinstance(text, str):
        raise InputError(
            f"a scheme is a name such as 'rs:255,223', or an object of codegain.scheme; got "
            f"{type(text).__name__} {quoted(text)}"
        )
    text = text.strip()
    if len(text) > MAX_SCHEME_LENGTH:
        raise TooLargeError(f"a scheme may have {MAX_SCHEME_LENGTH} characters, got {len(text)}")
    if written := re.fullmatch(r"([a-zA-Z]+) *[ (] *(\d+) *, *(\d+) *\)?", text):
        meant = "{}:{},{}".format(*written.groups()).lower()
        raise InputError(f"a scheme is written as {meant}, got {quoted(text)}")
    parts = [Spec.parse(part.strip()) for part in _split(text)]
    if matrix:
        parts = _with_matrix(parts, matrix)
        text = "+".join(part.text for part in parts)
    stages = _stage_names()
    if any(part.family in stages for part in parts[:-1]):
        raise InputError(
            f"a modulation is the last stage, as in rs:255,223+8psk; got {quoted(text)}"
        )
    if len(parts) > 1 and parts[-1].family in stages:
        code = _codes(text.rpartition(parts[-1].text)[0].rstrip("+ "), parts[:-1])
        return build_scheme(Spec(text, MODULATED, parts=[code, parts[-1]]))
    return build_scheme(_codes(text, parts))


def _with_matrix(parts: list[Spec], matrix: Matrix) -> list[Spec]:
    """The matrix goes to the one part that lacks its file."""
    open_parts = [
        part
        for part in parts
        if part.family in _MATRIX_FAMILIES and part.positional in ([], [str(matrix)])
    ]
    if len(open_parts) != 1:
        raise InputError(
            f"with {matrix.holds}=, the name must have one code that is linear or ldpc with no "
            f"file, as in ldpc:iterations=20; got {quoted('+'.join(part.text for part in parts))}"
        )
    filled = replace(open_parts[0], positional=[str(matrix)], matrix=matrix).with_keys()
    return [filled if part is open_parts[0] else part for part in parts]


def _stage_names() -> list[str]:
    return [family.name for family in all_families() if isinstance(family, Stage)]


def parse_stage(text: str) -> Scheme:
    """A modulation alone."""
    spec = Spec.parse(text.strip())
    if spec.family not in (names := _stage_names()):
        raise unknown_name("modulation", spec.family, names, "see 'codegain list modulations'")
    return build_scheme(spec)


def names_modulation(scheme: Scheme) -> bool:
    """Whether its modulation is stated, and not just BPSK by default."""
    return scheme.modulation != BPSK or scheme.spec.family in (MODULATED, *_stage_names())


def _codes(text: str, parts: list[Spec]) -> Spec:
    if len(parts) > 2:
        raise InputError(f"a concatenation is outer+inner, two codes; got {quoted(text)}")
    return parts[0] if len(parts) == 1 else Spec(text, CONCATENATION, parts=parts)


def parse_schemes(texts: Schemes) -> list[Scheme]:
    """One scheme or several, all built before any work starts."""
    schemes = [parse_scheme(text) for text in one_or_more(texts)]
    if not schemes:
        raise InputError("give at least one scheme; see 'codegain list schemes'")
    refuse_namesakes(schemes)
    return schemes


def refuse_namesakes(schemes: Sequence[Scheme]) -> None:
    """A table knows its schemes by name, but two functions may have the same one."""
    names = [scheme.name for scheme in schemes if scheme.has_user_decoder]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two schemes are called {quoted(twice[0])}; give with_decoder a name=")


def one_or_more(given: Schemes) -> list[SchemeLike]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def as_word(given: object) -> str:
    """Any value as text, from which ``parse_scheme`` still finds an object's own scheme."""
    if not isinstance(given, Scheme | SchemeObject | SchemeName):
        return str(given).strip()
    scheme = parse_scheme(given)
    word = SchemeName(scheme.name)
    word.scheme = scheme
    return word


def build_scheme(spec: Spec) -> Scheme:
    """The family's code, with the decoder that the key ``decoder`` chooses."""
    named = [family for family in all_families() if family.name == spec.family]
    if not named:
        if stage := re.fullmatch(r"(\d+)-?(psk|qam|pam|fsk)", spec.family):
            meant = f"{stage[2]}:{stage[1]}"
            raise InputError(f"this modulation is written as {meant}, got {quoted(spec.text)}")
        names = (family.name for family in all_families())
        raise unknown_name("scheme", spec.family, names, "see 'codegain list schemes'")
    spec.example = named[0].example
    for wrap in WRAPPERS.all().values():
        if (wrapped := wrap(spec)) is not None:
            return wrapped
    if isinstance(named[0], Preset):
        token = _preset_in_hand.set(spec)
        try:
            scheme = named[0].build(spec)
        finally:
            _preset_in_hand.reset(token)
    else:
        lists = [family.decoders for family in named if isinstance(family, Family)]
        decoders = {name: attach for each in lists for name, attach in each.items()}
        code = named[0].build_code(spec)
        code.read_keys(spec)
        scheme = decoders[spec.choose_decoder(list(decoders))](spec, code)
    spec.finish()
    builder = named[0].build if isinstance(named[0], Preset) else named[0].build_code
    for definition in (builder, type(scheme)):
        if not is_built_in(definition):  # Its source may be edited, like any file of the user's.
            spec.depend_on(getattr(sys.modules.get(definition.__module__), "__file__", None) or "")
    if whole := _preset_in_hand.get():
        whole.adopt_files(spec)
    return scheme


def variant(scheme: Scheme, **keys: object) -> Scheme:
    """The same scheme with some parameters changed; None takes one back to its default."""
    return build_scheme(scheme.spec.with_keys(**keys))


@dataclass(frozen=True)
class SchemeParameter(Parameter):
    """Received as a ``Scheme``, so that a quantity's cache keys on its fingerprint."""

    def parse(self, value: object) -> Scheme:
        """A table's claims name one scheme many times over, and share what it has worked out."""
        if isinstance(value, Scheme | SchemeObject):
            if (scheme := parse_scheme(value)).has_user_decoder:
                raise InputError(
                    f"{self.name} must have a built-in decoder, since a quantity is a formula for "
                    f"one; got {quoted(scheme.name)}. Ask ber, required, simulate or verify"
                )
            return scheme
        latest = _latest(str(value))
        if not (latest and latest[0].spec.is_current()):
            latest[:] = [parse_scheme(str(value))]
        return latest[0]

    def notes(self, value: Scheme) -> Sequence[str]:
        return value.notes


@lru_cache(maxsize=16)
def _latest(text: str) -> list[Scheme]:
    """A place for the scheme that was last built from this text."""
    return []


def _split(text: str) -> list[str]:
    """Split at each + that starts a scheme, and not at one in ``1e+6`` or in a file's name."""
    names = {family.name for family in all_families()}
    parts: list[str] = []
    for piece in text.split("+"):
        head = piece.partition(":")[0].strip().lower()
        in_value = bool(parts) and re.search(
            r"(?i)^\s*(curve|linear|ldpc):|weights *=|\de$", parts[-1]
        )
        if in_value and head not in names:
            parts[-1] += f"+{piece}"
        else:
            parts.append(piece)
    return parts
