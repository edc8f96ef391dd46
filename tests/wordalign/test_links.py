import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.wordalign import error_rate
from fstsimp.wordalign.links import SYMMETRISATIONS, merge

link_sets = st.sets(st.tuples(st.integers(0, 4), st.integers(0, 4)))


@pytest.mark.parametrize(
    ("method", "added"),
    [
        ("intersection", []),
        ("grow", [(0, 1)]),
        ("grow-diag", [(0, 1), (1, 2)]),
        ("grow-diag-final-and", [(0, 1), (1, 2), (5, 5)]),
        ("grow-diag-final", [(0, 1), (1, 2), (5, 5), (7, 0)]),
    ],
)
def test_each_heuristic_adds_its_own_links(method, added):
    assert merge({(0, 0), (0, 1), (5, 5)}, {(0, 0), (1, 2), (7, 0)}, method) == [(0, 0), *added]


@given(link_sets, link_sets, st.sampled_from(SYMMETRISATIONS))
def test_a_merge_lies_between_intersection_and_union(forward, reverse, method):
    assert forward & reverse <= set(merge(forward, reverse, method)) <= forward | reverse


def test_error_rate():
    found, sure, possible = [(0, 0), (1, 1), (2, 2)], [(0, 0), (3, 3)], [(1, 1)]
    assert error_rate([found], [sure], [possible]) == pytest.approx(1 - (1 + 2) / (3 + 2))
    assert error_rate([[]], [[]], [[]]) == 0
    with pytest.raises(InputError, match="links for 1 pairs"):
        error_rate([found], [], [])
