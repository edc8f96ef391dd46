"""The search against enumeration, and the lattice, transducer and forced decoding against it."""

import pickle
from itertools import product

import pynini
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from fstsimp import Lattice, transducers
from fstsimp.automata.building import chain
from fstsimp.errors import InputError
from fstsimp.simplify import Proposal, apply_edits, machines
from fstsimp.simplify.decoder import set_up
from fstsimp.simplify.derivations import Derivation, Labels, Rewriting
from fstsimp.simplify.options import Options
from fstsimp.simplify.proposals import span_edit
from fstsimp.simplify.reading import parse_texts
from fstsimp.simplify.search import Search
from fstsimp.simplify.sources import ParsedSentence
from fstsimp.simplify.surface import mend

SHORT = "The physician, who lives in Leeds, purchased an old boat (a red one)."
LONG = (
    "The committee, which was established in 1990 by the regional council, subsequently purchased "
    "a very large building (a former mill) near the river, and the staff, who had previously "
    "worked in numerous small offices, commenced the move in early spring, although the roof was "
    "eventually repaired by a local firm that had also constructed the new library in the town."
)
EDITS = st.tuples(
    st.integers(0, 9),
    st.integers(1, 2),
    st.lists(st.sampled_from(["owl", "big", ",", "."]), max_size=2),
    st.integers(-3, 3),
)


@pytest.fixture(scope="module")
def small(simplifier):
    [[parsed]] = parse_texts(["Sadly, an old cook, a friend, left early."], simplifier._parser)
    return ParsedSentence(parsed, "balanced")


@settings(max_examples=40, deadline=None)
@given(edits=st.lists(EDITS, max_size=5), length=st.sampled_from([None, 0.6]))
def test_the_machine_prices_every_set_of_edits_as_the_model_does(simplifier, small, edits, length):
    proposals = [Proposal(range(at, at + n), words, "e", cost) for at, n, words, cost in edits]
    copies = Labels(small.context.sentence).copies
    setup = set_up(simplifier._model, Options(length=length))._replace(sources=[])
    search = Search(setup, small, [Rewriting(copies, [], frozenset())], proposals)
    expected = {}
    for flags in product([False, True], repeat=len(proposals)):
        taken = [span_edit(p, small.tokens) for p, on in zip(proposals, flags, strict=True) if on]
        covered = [index for edit in taken for index in edit.choice.span]
        if len(covered) > len(set(covered)):
            continue
        output = list(copies)
        for choice, written in sorted(taken, key=lambda edit: -edit.choice.span.start):
            output[choice.span.start : choice.span.stop] = written
        output = mend(output, small.context.sentence)
        cost = search.candidate(Derivation(output, [edit.choice for edit in taken])).cost
        words = tuple(token.word for token in output)
        expected[words] = min(cost, expected.get(words, cost))
    found = {tuple(t.word for t in c.derivation.output): c.cost for c in search.best(100)}
    assert found == pytest.approx(expected, abs=1e-3)
    assert search.best(1)[0].cost == pytest.approx(min(expected.values()), abs=1e-3)
    weight = pynini.shortestdistance(search.fst, reverse=True)[search.fst.start()]
    assert float(weight) == pytest.approx(min(expected.values()), abs=1e-3)


@pytest.fixture(scope="module", params=["balanced", "concise"])
def long_lattice(simplifier, request):
    return request.param, simplifier.lattice(LONG, mode=request.param)


# Each occurs once and no rule writes it, so that to keep it and to require it are the same.
TERMS = "regional subsequently purchased very mill previously numerous commenced eventually local"


@settings(max_examples=3, deadline=None, phases=[Phase.generate])
@given(terms=st.lists(st.sampled_from(TERMS.split()), min_size=1, max_size=3, unique=True))
def test_composing_require_gives_what_keep_gives(simplifier, long_lattice, terms):
    mode, lattice = long_lattice
    [composed] = (lattice @ transducers.require(*terms)).nbest(1)
    kept = simplifier.explain(LONG, mode=mode, keep=terms)
    assert composed.text == kept.text
    assert composed.cost == pytest.approx(kept.cost, abs=1e-3)


@pytest.mark.parametrize(
    "options", [{}, {"mode": "concise"}, {"method": "stsg", "mode": "concise"}]
)
def test_the_lattice_holds_each_result_once_and_spells_it_alike(simplifier, options):
    text = f"Note: {SHORT}[5]  They can’t   commence it.\n"
    lattice, results = simplifier.lattice(text, **options), simplifier.nbest(text, 5000, **options)
    assert lattice.num_paths() == len(results) > 1
    found = {each.text: each.cost for each in lattice.nbest(5000)}
    assert found == pytest.approx({each.text: each.cost for each in results}, abs=1e-3)
    assert pickle.loads(pickle.dumps(lattice)).nbest(1)[0].text == results[0].text


def test_search_and_size_change_nothing(simplifier):
    assert simplifier.nbest(SHORT, 5, search=1) == simplifier.nbest(SHORT, 5)
    assert simplifier.lattice(SHORT, size=1).num_paths() == simplifier.lattice(SHORT).num_paths()


def test_the_transducer_reads_the_source_and_writes_the_lattice(simplifier):
    text = "The mill was purchased by the cook. " + SHORT
    fst = simplifier.transducer(text, mode="concise")
    [source] = Lattice(fst.copy().project("input")).nbest(2)
    assert "".join(source.tokens) == text.replace(" ", "")
    lattices = Lattice(fst), simplifier.lattice(text, mode="concise")
    written, expected = ({h.tokens: h.cost for h in each.nbest(5000)} for each in lattices)
    assert written == pytest.approx(expected, abs=1e-3)
    name = fst.input_symbols().find
    arcs = {(name(a.ilabel), name(a.olabel)) for state in fst.states() for a in fst.arcs(state)}
    assert ("purchased", "bought") in arcs


def test_forced_decoding_recovers_the_edits_of_every_result(simplifier):
    text = f"{SHORT} He left the U.S. (in May)."
    for result in simplifier.nbest(text, 8, mode="concise"):
        forced = simplifier.explain(text, output=result.text.replace(" ", "  "), mode="concise")
        assert apply_edits(text, forced.edits) == result.text
        assert forced.cost == pytest.approx(result.cost)
        assert [edit.rule for edit in forced.edits] == [edit.rule for edit in result.edits]


@pytest.mark.parametrize(
    ("output", "message"),
    [("They bought a yacht.", "goes on with 'yacht.'"), ("They bought", "none ends"), ("", "ends")],
)
def test_forced_decoding_says_where_an_output_leaves_the_lattice(simplifier, output, message):
    with pytest.raises(InputError, match=message):
        simplifier.explain("They purchased a boat.", output=output)


def test_an_acceptor_too_large_to_determinise_stays_whole(monkeypatch):
    fst = (chain([1, 2, 3, 4]) | chain([1, 2, 3, 5]) | chain([1, 2, 3, 5])).rmepsilon()
    assert len(list(machines.unambiguous(fst).paths().ostrings())) == 2
    for most in range(1, 6):
        monkeypatch.setattr(machines, "_MOST_STATES", most)
        assert len(set(machines.unambiguous(fst).paths().ostrings())) == 2
