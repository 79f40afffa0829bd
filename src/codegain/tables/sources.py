"""The bundled sources and their claims."""

from functools import cache
from pathlib import Path

from codegain import reference_data
from codegain.support.errors import unknown_name
from codegain.support.files import read_toml
from codegain.tables.claims import Claim, parse_claims

_DATA = Path(reference_data.__file__).parent


@cache
def citations() -> dict[str, str]:
    """The full citation of each report, by id."""
    return dict(read_toml(_DATA / "sources.toml"))


@cache
def bundled_claims(source: str, part: str = "*") -> tuple[Claim, ...]:
    """The claims of one report, or of one of its files in ``reference_data/claims``."""
    if source not in citations():
        raise unknown_name("source", source, citations())
    return tuple(
        claim
        for path in sorted((_DATA / "claims" / source).glob(f"{part}.toml"))
        for claim in parse_claims(read_toml(path), f"{source}/{path.name}", source).claims
    )
