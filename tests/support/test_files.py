import pytest

from codegain.support.errors import InputError
from codegain.support.files import parse_toml


@pytest.mark.parametrize(
    "text, ending",
    [
        ("format = 1\nname =\N{NO-BREAK SPACE}'a'", "no-break space a plain one"),
        ("format = 1\r\nname = “a”\r\n", "curly quotes straight"),
        ("```toml\nformat = 1\n```", "Markdown fence"),
        ("name = a", r"column 8\)"),
        ("name = 'a", r"end of document\)"),
    ],
)
def test_broken_toml_is_refused_with_its_cause(text, ending):
    with pytest.raises(InputError, match=f"{ending}$"):
        parse_toml(text, "file")
