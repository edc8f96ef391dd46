import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.align import Alignment, Document, DocumentPair, Link
from fstsimp.align.page import render_page, row_cuts

TEXTS = ["</script><script>x()</script>", '<!-- <img src="x"> &amp; $data', "שלום (1)."]


def alignment(original, simple, cells):
    pair = DocumentPair("<b>id</b>", Document([original]), Document([simple]))
    return Alignment(pair, "auto", tuple(Link(i, j, 1.0) for i, j in cells))


class Parsed(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.texts.append(text)


def test_text_adds_no_markup_and_nothing_is_fetched():
    page = render_page([alignment(TEXTS, TEXTS, [(0, 0)]), alignment(TEXTS, [], [])])
    assert Parsed(page).tags == Parsed(render_page([])).tags
    data = json.loads(re.search('application/json">(.*?)</script>', page)[1])
    assert [pair["sentences"] for pair in data] == [[TEXTS, TEXTS], [TEXTS, []]]
    assert not re.search(r"https?:|src=|href=|url\(|@import", render_page([]))


@given(st.permutations(range(6)))
def test_rows_cover_both_sides_and_level_the_most_links(order):
    cells = [(5 * i + 1, 3 * j + 1) for i, j in enumerate(order)]
    cuts = row_cuts(alignment(["a"] * 60, ["b"] * 20, cells))
    assert (cuts[0], cuts[-1]) == ((0, 0), (60, 20))
    assert all(0 <= b[k] - a[k] <= 12 for a, b in pairwise(cuts) for k in (0, 1))
    rising = (n for n in range(7) for part in combinations(order, n) if list(part) == sorted(part))
    assert len(set(cuts) & set(cells)) == max(rising)


@pytest.mark.skipif(not shutil.which("chromium"), reason="no chromium on the PATH")
def test_a_browser_draws_the_text_as_text(tmp_path):
    path = tmp_path / "page.html"
    path.write_text(render_page([alignment(TEXTS, TEXTS, [(0, 0), (1, 2)])]), encoding="utf-8")
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --dump-dom"
    ).split() + ["--no-sandbox"] * (os.geteuid() == 0)
    command = ["chromium", *flags, f"--user-data-dir={tmp_path / 'profile'}", path.as_uri()]
    drawn = Parsed(subprocess.check_output(command, encoding="utf-8", timeout=120))
    assert [drawn.texts.count(text) for text in TEXTS] == [2, 2, 2]
    assert drawn.tags.count("path") == 2 and "img" not in drawn.tags
