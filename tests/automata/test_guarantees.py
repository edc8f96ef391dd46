import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.automata import Lattice, transducers

DOSE = "Dr Okafor said that patients shouldn't take 1,500 mg (the old dose) for three days."


def passes(source, rewrite):
    return bool(Lattice.from_nbest([(rewrite, 0)]) @ transducers.guarantees(source))


@pytest.mark.parametrize(
    ("source", "rewrite"),
    [
        (DOSE, DOSE),
        (DOSE, "Patients should n't take 1500 milligrams for 3 days . Doctors say so ."),
        (DOSE, "okafor said : don &apos;t take 1,500mg -LRB- the old dose -RRB- ."),
        (DOSE, "Never take it ."),
        ("It cost $5 million in 2019.", "In 2019 it cost $ 5 million ."),
        ("In 1999 physicians met.", "In 1999 doctors met ."),
        ("A 5-year plan cut 10%.", "The plan of 5 years cut 10 percent ."),
        ("See https://a.org/b?c=1.", "Go to https : / / a.org / b ? c = 1 ."),
        ("See https://a.org/b?c=1.", "Go to https://a.org/b?c=1"),
        ("a) Mix the flour.", "a ) Mix it ."),
        ("", "It rains ."),
    ],
)
def test_a_true_rewrite_passes(source, rewrite):
    assert passes(source, rewrite)


@pytest.mark.parametrize(
    ("source", "rewrite"),
    [
        (DOSE, "Do not take 150 mg ."),
        (DOSE, "Do not take 1,500 g ."),
        (DOSE, "Do not take 1,500 ."),
        (DOSE, "Do not take three mg ."),
        (DOSE, "Do not take it for four days ."),
        (DOSE, "Do not take 1,500 mg per day ."),
        (DOSE, "Take 1,500 mg ."),
        (DOSE, "Dr Brown said no ."),
        (DOSE, "London said no ."),
        (DOSE, "Do not take it ( the old dose ."),
        (DOSE, "Do not take it ) the old dose ( ."),
        (DOSE, "Do not take it ( the old dose ] ."),
        (DOSE, "Do not visit example.com ."),
        ("It cost $5 million.", "It cost $ 5 ."),
        ("It cost $5 million.", "It cost 5 million ."),
        ("It cost 5.", "It cost £ 5 ."),
        ("It fell to -5 °C.", "It fell to 5 °C ."),
        ("Take 0.5 mg.", "Take 5 mg ."),
        ("Go 50 km/h.", "Go 50 km ."),
        ("She has 3 cats and 4 dogs.", "She has 4 cats ."),
        ("It is not big and not old.", "It is not big and old ."),
        ("See https://a.org/b/c.", "See https://a.org/b ."),
        ("See https://a.org/b.", "See https://a.org/b/c ."),
        ("Write to me@a.org now.", "Write now ."),
    ],
)
def test_a_false_rewrite_is_dropped(source, rewrite):
    assert not passes(source, rewrite)


PARTS = (
    "5 -2 1,000 ten million $ % mg per / day cats The Rome not can't ( ) [ . , www.a.org/1 1999 in"
)


@given(st.lists(st.sampled_from(PARTS.split()), max_size=7))
def test_the_source_itself_always_passes(tokens):
    assert passes(" ".join(tokens), tokens)


def obeys(tokens):
    depth = [tokens[:end].count("(") - tokens[:end].count(")") for end in range(len(tokens) + 1)]
    units = [tokens[at + 1 : at + 2] for at, token in enumerate(tokens) if token == "5"]
    doubled = any(tokens[at : at + 3] == ("5", "mg", "mg") for at in range(len(tokens)))
    paired = min(depth) == depth[-1] == 0 and max(depth) <= 2
    return paired and set(units) <= {("mg",)} and not doubled and "not" in tokens


@settings(max_examples=40)
@given(st.lists(st.sets(st.sampled_from(["5", "mg", "not", "(", ")", ""]), min_size=2), max_size=5))
def test_a_lattice_loses_exactly_the_paths_that_break_one(brute, slots):
    lattice = Lattice.from_nbest([("", 0)]).concatenate(
        *(Lattice.from_nbest([(word, len(word)) for word in slot]) for slot in slots)
    )
    expected = [path for path in brute.paths(lattice) if obeys(path[0])]
    assert brute.paths(lattice @ transducers.guarantees("not (5 mg)")) == expected
