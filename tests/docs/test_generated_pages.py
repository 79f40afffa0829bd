from pathlib import Path

import accuracy_page
import pytest
import quantities_page

DOCS = Path(__file__).parents[2] / "docs"


def test_the_quantities_page_is_current():
    assert (DOCS / "quantities.md").read_text("utf-8") == quantities_page.page(), "run: make docs"


@pytest.mark.parametrize("name", accuracy_page.float_quantities())
def test_a_quantitys_floats_are_accurate(name):
    entry = accuracy_page.float_quantities()[name]
    assert max(accuracy_page.quantity_errors(entry, stride=5)) < accuracy_page.LIMIT
    assert f"| `{name}` |" in (DOCS / "accuracy.md").read_text("utf-8"), "run: make docs"


@pytest.mark.parametrize("name", accuracy_page.SCHEMES)
def test_a_schemes_curves_are_accurate(name):
    assert max(accuracy_page.scheme_errors(name, stride=6)) < accuracy_page.LIMIT
