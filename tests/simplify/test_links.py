from fstsimp.simplify.links import clean_links


def cleaned(*pairs):
    return list(clean_links((a.split(), b.split(), links) for a, b, links in pairs))


def test_a_swap_between_linked_neighbours_stays_once():
    pair = ("we purchased it", "we bought it", [(0, 0), (1, 1), (2, 2)])
    assert cleaned(pair, pair) == [[(0, 0), (1, 1), (2, 2)], [(0, 0), (2, 2)]]


def test_half_of_a_phrase_and_punctuation_are_unlinked():
    phrase = ("we attended school", "we went to school", [(0, 0), (1, 1), (2, 3)])
    mark = ("yes ; no", "yes . no", [(0, 0), (1, 1), (2, 2)])
    assert cleaned(phrase, mark) == [[(0, 0), (2, 3)], [(0, 0), (2, 2)]]
