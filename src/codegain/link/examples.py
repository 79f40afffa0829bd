"""The bundled budgets."""

from pathlib import Path

from codegain import reference_data
from codegain.support.errors import unknown_name
from codegain.support.files import parse_toml, read_text

_FOLDER = Path(reference_data.__file__).parent / "budgets"


def example_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def is_example(source: str) -> bool:
    """A file wins over a bundled example of the same name."""
    return source in example_names() and not Path(source).is_file()


def example_text(name: str) -> str:
    """A commented budget file to start from."""
    if name not in example_names():
        raise unknown_name("example", name, example_names())
    return read_text(_FOLDER / f"{name}.toml")


def example_summaries() -> dict[str, str]:
    """One line on each example, by name."""
    return {name: parse_toml(example_text(name), name)["name"] for name in example_names()}
