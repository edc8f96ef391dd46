import numpy as np
import pytest

from fstsimp.align import Document, DocumentPair, align
from fstsimp.errors import InputError


def pair_of(size):
    """No sentence shares a character with its partner, and a third of the originals is dropped."""
    original = [chr(0x4E00 + k) for k in range(size)]
    simple = [chr(0x6E00 + k) for k in range(size // 3, size)]
    return DocumentPair("x", Document([original]), Document([simple]))


def by_code(originals, simples):
    return [[1.0 if ord(b[0]) - ord(a[0]) == 0x2000 else -0.2 for b in simples] for a in originals]


@pytest.mark.parametrize("method", ["auto", "vicinity", "vicinity-best"])
@pytest.mark.parametrize("size", [9, 150])
def test_the_links_follow_the_given_similarity(method, size):
    (found,) = align(pair_of(size), method=method, similarity=by_code)
    wanted = [(k, k - size // 3) for k in range(size // 3, size)]
    assert [(link.original, link.simple) for link in found.links] == wanted
    assert found.lattice().nbest(1)[0].tokens == tuple(f"{i}-{j}" for i, j in wanted)


def test_a_lambda_serves_several_jobs():
    pairs = [pair_of(9), pair_of(12)]
    found = align(pairs, jobs=2, similarity=lambda a, b: by_code(a, b))
    assert found == align(pairs, similarity=by_code)


@pytest.mark.parametrize(
    ("result", "cause"),
    [(np.ones((2, 3)), "shape"), (np.full((3, 2), np.nan), "-1 to 1"), ("high", "numbers")],
)
def test_a_bad_matrix_is_refused(result, cause):
    with pytest.raises(InputError, match=cause):
        align(pair_of(3), similarity=lambda *_: result)


def test_a_method_with_its_own_probabilities_refuses_one():
    with pytest.raises(InputError, match="no setting similarity"):
        align(pair_of(3), method="hmm", similarity=by_code)
