import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.text import sentence_spans

# A ¦ stands where a sentence ends.
CASES = [
    "Dr. J. R. Smith paid $3.50 on Jan. 5.¦ He left.¦ Why?¦ Nobody knows!",
    "She joined the U.S. Navy in St. Louis, e.g. The Hill.¦ 40 others did too.",
    "They moved to the U.S.¦ The rest stayed.",
    "See No. 5 and Fig. 2.¦ He said no.¦ Anna sat.¦ Ben stood.",
    '"Why?" he asked.¦ "Go home."¦ (They did.)¦ It rained.[3]¦ Rivers rose.',
    "Open https://example.org/a.B?c=d.¦ Run `x. Y` twice.¦ `make` builds it.",
    "Well... maybe not...¦ The end.",
    "He was born in 1877 .¦ It was cold .¦ `` Go . ''¦ -LRB- He went . -RRB-¦ Done .",
    "he was born in 1877 .¦ it was cold .",
    "The long report on the river was sent to\nParliament and read aloud by Minister\nJones today.",
    "Results¦\nRainfall rose in every month of the year that we measured.",
    "A short history of tea¦\r\nThe plant is old.",
    "no stop¦\n \nanother paragraph",
    "You need:¦\n- two eggs¦\n- a pan that is wide\n  and deep¦\n1. Heat it.¦ Wait.¦\n2. Eat",
    "# Title¦\nlower case text",
    "The number of people who came to the fair was\n120.¦ Most of them left.",
    "今天下雨。¦我在家。",
]
FOREIGN = [
    ("Am 3. Mai kam\ner z. B. spät.¦ Gut.", "de"),
    ("Sie wurde 65.¦ Dann zog sie nach Ulm bzw. Bonn.¦ „Warum?“¦ »Darum.«¦ Ende.", "de-AT"),
    ("A Sra. Lima nasceu no século XX.¦ Ela voltou.", "pt-BR"),
    ("Vive en la Av. Mayor, pág. 3.¦ ¿Vienes?¦ —Claro...¦ Mañana.", "es"),
    ("« Tu viens ? »¦ M. Roux lit le chap. 2.¦ Il rit.", "fr"),
    ("Il dott. Neri parte.¦ Torna presto.", "it"),
    ("Он живёт на ул. Мира.¦ Там тихо.", "ru"),
    ("Vi ses kl. 8 hos hr. Holm.¦ Kom nu.", "da"),
    ("Πού είσαι;¦ Εδώ.", "el"),
    ("बारिश हुई।¦ हम घर पर थे।", "hi"),
    ("मुले घरी आहेत.¦ पाऊस आला.", "mr"),
    ("أين أنت؟¦ أنا هنا.¦ تعال.", "ar"),
    ("بارش ہوئی۔¦ ہم گھر پر تھے۔", "ur"),
    ("ዝናብ ዘነበ።¦ ቤት ነን።", "am"),
    ("Անձրև է։¦ Տանն եմ:¦ Արի։", "hy"),
    ("မိုးရွာတယ်။¦ အိမ်မှာရှိတယ်။", "my"),
    ("「雨だ。」と言った。¦本当?¦はい。", "ja"),
    ("他说：“下雨了。”¦我在家。", "zh"),
    ("An unknown code.¦ It works.", "xx"),
]


@pytest.mark.parametrize(
    ("marked", "lang"),
    [(case, "en") for case in CASES] + FOREIGN,
)
def test_sentences(marked, lang):
    text = marked.replace("¦", "")
    found = [text[start:end] for start, end in sentence_spans(text, lang)]
    assert found == [sentence.strip() for sentence in marked.split("¦")]


LANGUAGES = "am ar bg da de el en es fa fr hi hy it ja kk mr my nl pl pt ru sk ur zh".split()


@pytest.mark.parametrize("lang", LANGUAGES)
def test_a_long_list_of_citations_does_not_hang(lang):
    """A pattern that backtracks would double its time with each number."""
    text = f"Viele Werte.[{' '.join(map(str, range(100, 400)))}] danach war Schluss."
    assert sentence_spans(f"{text} Gut.", lang) == [(0, len(text)), (len(text) + 1, len(text) + 5)]


def test_a_huge_paragraph_keeps_the_rules_of_its_language():
    assert len(sentence_spans("Am 3. Mai war es warm. " * 2000, "de")) == 2000


PIECES = [*'.!?"`-#)。∯ \n\r\t\f\u2028\xa0', "The", "cat", "Dr.", "1.", ". ", "\n\n", "''"]


@given(st.lists(st.sampled_from(PIECES), min_size=5).map("".join), st.sampled_from(["en", "de"]))
def test_spans_cover_everything_but_white_space(text, lang):
    position = 0
    for start, end in sentence_spans(text, lang):
        assert position <= start < end and not text[position:start].strip()
        assert text[start:end] == text[start:end].strip() and "\n\n" not in text[start:end]
        position = end
    assert not text[position:].strip()
