"""Each link of the manual leads to a file and a heading, and the README leads to every page."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2].resolve()
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"(?ms)^```.*?^```$", "", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each."""
    for name, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)', prose(page)):
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_to_a_file_and_a_heading(page):
    found = set(links(page))
    assert [target for target, _ in found if not target.exists()] == []
    known = {target: anchors(target) for target in {target for target, each in found if each}}
    assert [
        (target.name, each) for target, each in found if each and each not in known[target]
    ] == []


def test_every_page_and_picture_is_at_most_two_links_from_the_readme():
    near = {target for target, _ in links(README)}
    further = {target for page in near & set(PAGES) for target, _ in links(page)}
    assert set((ROOT / "docs").glob("*.*")) - near - further == set()
