import json
import re
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.browser import chromium, has_chromium
from fstsimp import Simplifier
from fstsimp.dependency.rule import LOCAL_KINDS, STRUCTURAL_KINDS
from fstsimp.documents import Change, read_document
from fstsimp.documents.document import apply_changes
from fstsimp.english.guard.cuts import KINDS
from fstsimp.metrics import fkgl
from fstsimp.simplify import Proposal, alternatives, review_page
from fstsimp.simplify.options import PARTS
from fstsimp.simplify.review.measures import hard_words
from fstsimp.simplify.review.page import reviewed
from fstsimp.simplify.review.reasons import reason
from fstsimp.simplify.spots import Offer

SENTENCE = "Sadly, an enormous dog, hungry and wet, ate a red apple in the yard."
TEXT = (
    "The farmer purchased an enormous boat.\n\n"
    "The tenant paid the arrears in the first week of the month and the owner sent a letter to "
    "the bank about the sale of the house."
)
EDITS = [
    ("purchased", "bought", -3),
    ("purchased", "got", -2),
    ("purchased", "sold", 99),
    ("enormous", "huge", -3),
    ("farmer", "man", 1),
    ("and", ".", -9),
    ("widget", "a,b", -9),
    ("gadget", "<img/src=x>", -9),
]


class Swaps:
    """Edits that do not change as the bundled model does."""

    def __init__(self):
        self.extra = []

    def propose(self, sentence):
        yield from self.extra
        for at, token in enumerate(sentence.tokens):
            for old, new, cost in [] if self.extra else EDITS:
                if token.form == old:
                    yield Proposal(range(at, at + 1), [new], f"lexicon: {old}", cost)


@pytest.fixture(scope="module")
def swaps():
    return Swaps()


@pytest.fixture(scope="module")
def own(swaps):
    return Simplifier.load(sources=[swaps], without=PARTS)


def offered(simplifier, text, **options):
    """The first result of a page, and every other that it can reach."""
    [(prose, spots)] = reviewed(simplifier, [read_document(text, "plain")], **options)
    changes = ([c for variant in each for c in variant.changes] for each in product(*spots))
    return [apply_changes(prose.text, each).strip() for each in changes]


def candidates(simplifier, text, **options):
    return {path.text for path in simplifier.lattice(text, **options).nbest(10_000)}


PROPOSALS = st.builds(
    lambda start, size, words, cost: Proposal(range(start, start + size), words, "rule", cost),
    st.integers(0, 14),
    st.integers(0, 3),
    st.lists(st.sampled_from(["old", "big", ",", "."]), max_size=2),
    st.integers(-5, 5),
)


@settings(max_examples=30)
@given(st.lists(PROPOSALS, min_size=1, max_size=6))
def test_the_combinations_are_exactly_the_lattices_paths(own, swaps, proposals):
    swaps.extra = proposals
    try:
        texts = offered(own, SENTENCE)
        assert texts[0] == own.simplify(SENTENCE)
        assert set(texts) == candidates(own, SENTENCE)
    finally:
        swaps.extra = []


@pytest.mark.parametrize(
    "options", [{}, {"mode": "concise"}, {"method": "stsg"}, {"glossary": {"mill": "plant"}}]
)
def test_rules_that_split_and_move_stay_on_the_lattice(simplifier, options):
    text = "Although the mill, which was constructed in 1900, was enormous, we purchased it."
    texts = offered(simplifier, text, **options)
    assert texts[0] == simplifier.simplify(text, **options)
    assert set(texts) <= candidates(simplifier, text, **options)
    assert (text in texts) == ("glossary" not in options)


def test_two_uses_of_one_rule_at_one_place_are_two_offers(own, swaps, monkeypatch):
    drops = [Proposal(range(2, 5), kept, "rule", -1) for kept in ([2, 4], [4])]
    monkeypatch.setattr(swaps, "extra", drops)
    [(_, [spot])] = reviewed(own, [read_document("We fed old grey dogs.")])
    assert len({variant.offers for variant in spot}) == len(spot) == 3


def test_a_crowded_spot_keeps_the_variants_near_the_result_and_the_source(own, monkeypatch):
    monkeypatch.setattr(alternatives, "MOST_VARIANTS", 6)
    text = "It was an " + "enormous " * 5 + "boat."
    texts = offered(own, text)
    assert sorted(each.count("huge") for each in texts) == [0, *[1] * 5, *[4] * 5, 5]
    assert set(texts) <= candidates(own, text)


def test_distrusted_edits_and_those_that_break_markup_are_not_offered(own):
    page = review_page(own, "The [farmer](x) purchased a boat.")
    data = json.loads(re.search('application/json">(.*?)</script>', page)[1])
    [spot] = data["parts"][1]["spots"]
    assert [option[0] for option in spot["decisions"][0]["options"]] == [
        "purchased",
        "bought",
        "got",
    ]


def test_every_kind_of_rule_has_its_own_reason_and_any_other_a_fallback():
    def why(rule, feature="", new="word"):
        return reason(Offer(rule, range(1), frozenset([feature])), [Change(0, 1, new)])

    for kind in *STRUCTURAL_KINDS, *LOCAL_KINDS, *(f"drop_{kind}" for kind in KINDS):
        assert "my-rule" not in why("my-rule", kind)
    assert why("define: renal") == "Explains a hard word."
    assert why("proposed: draft.txt") == "Rewords this, as draft.txt proposes."
    assert why("draft.txt", new="") == "Leaves this out, as draft.txt proposes."
    assert why("draft.txt", new=". The") == "Splits the sentence, as draft.txt proposes."


def test_names_and_rare_forms_of_easy_words_are_not_hard():
    assert hard_words(["Pecuniary arrears of Okonkwo need puddings."]) == ["Pecuniary", "arrears"]


def test_the_command_writes_one_page_that_fetches_nothing(command):
    Path("a.txt").write_text("The farmer purchased a boat.\n")
    status, page, _ = command("simplify", "a.txt", "--format", "html")
    assert status == 0 and '"bought"' in page and "default-src 'none'" in page
    assert not re.search(r"https?:|src=|href=|url\(|@import", page)
    assert "--nbest" in command("simplify", "a.txt", "--format", "html", "--nbest", "2")[2]


class Page:
    """What an editor can see and do."""

    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder

    def open(self, html):
        (path := self.folder / "page.html").write_text(html, encoding="utf-8")
        self.browser.get(path.as_uri())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def texts(self, selector):
        return [element.text for element in self.all(selector)]

    def click(self, selector):
        self.all(selector)[0].click()

    def press(self, *keys):
        for key in keys:
            self.browser.switch_to.active_element.send_keys(key)

    def result(self):
        return self.browser.execute_script("return result()")


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("selenium")
    if not has_chromium():
        pytest.skip("chromium and chromedriver are not on the PATH")
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path)
    assert browser.get_log("browser") == []
    browser.execute_script("unsaved = false")


def test_an_editor_settles_edits_with_the_mouse(page, own):
    page.open(review_page(own, TEXT))
    assert page.result() == own.simplify(TEXT)
    assert page.texts("#text .hard") == ["arrears"] and not page.all("#text .long")
    assert page.texts("#grade td") == [f"{fkgl(text):.1f}" for text in (TEXT, page.result())]
    assert page.texts("#length td") == ["16.5", "10.7"]
    page.click("#text ins")
    assert page.texts("#choices .wording") == ["purchased", "bought", "got"]
    assert page.texts("#choices .why")[1] == "Uses an easier word."
    page.all("#choices input")[2].click()
    assert page.result().startswith("The farmer got a huge boat.")
    page.click("#accept")
    page.click("#reject")
    assert page.result().startswith("The farmer got an enormous boat.")
    page.click("#reject")
    assert page.texts("#text .long .count") == ["27 words"]
    page.click("#reject-all")
    assert page.result() == TEXT
    page.click("#undo")
    assert page.result() == TEXT.replace("purchased", "got")


def test_the_keyboard_is_enough_and_every_control_has_a_name(page, own):
    from selenium.webdriver import Keys

    page.open(review_page(own, TEXT))
    page.browser.execute_script("document.getElementById('save').focus()")
    page.press(Keys.TAB, "a")
    focused = page.browser.switch_to.active_element
    assert focused.aria_role == "button" and "changed to “bought”" in focused.accessible_name
    page.press(Keys.ENTER, Keys.DOWN, Keys.ESCAPE, Keys.RIGHT, "r", "r", "u")
    assert page.result().startswith("The man got an enormous boat.")
    assert ". The owner" in page.result()
    assert all(control.accessible_name for control in page.all("button, input, .edit"))
    assert len(page.all("#text [tabindex='0']")) == 1


FILES = {
    "markdown": "# Title\r\n\r\n- 😀 The *farmer* purchased an\r\n  enormous [boat](x).\r\n",
    "html": "<p>We <b>purchased</b> a gadget &amp; an enormous boat.</p><script>x()</script>",
    "csv": 'id,text\n1,We purchased a widget for an enormous boat.\n2,"A ""b"" widget is in."\n',
    "srt": "1\n00:00:01,000 --> 00:00:02,000\nWe purchased\n\n2\n00:00:03,000 --> 00:00:04,000\n"
    "an enormous boat.\n",
    "plain": "We purchased a gadget </script><script>x()</script> <!-- for $data.",
}


@pytest.mark.parametrize("name", FILES)
def test_markup_survives_and_the_text_stays_text(page, own, name):
    page.open(review_page(own, FILES[name], "<b>x</b>", input_format=name))
    assert FILES[name] != page.result() == own.simplify(FILES[name], input_format=name)
    assert not page.all("img, b, a") and len(page.all("script")) == 2
    page.click("#reject-all")
    assert page.result() == FILES[name]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252"])
def test_the_result_is_copied_and_saved_as_the_command_writes_it(page, command, encoding):
    from selenium.webdriver.support.wait import WebDriverWait

    Path("café.html").write_bytes("<p>The farmer purchased a café.</p>\r\n".encode(encoding))
    command("simplify", "café.html", "-o", "plain.html")
    page.open(command("simplify", "café.html", "--format", "html")[1])
    where = {"behavior": "allow", "downloadPath": str(page.folder)}
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior", where)
    clipboard = ["clipboardReadWrite", "clipboardSanitizedWrite"]
    page.browser.execute_cdp_cmd("Browser.grantPermissions", {"permissions": clipboard})
    page.click("#copy")
    page.click("#save")
    saved = page.folder / "café.simple.html"
    WebDriverWait(page.browser, 60, poll_frequency=0.05).until(lambda _: saved.exists())
    assert saved.read_bytes() == Path("plain.html").read_bytes()
    assert "bought a café" in page.browser.execute_script("return navigator.clipboard.readText()")
