"""The cuts and roots that a skeleton has beyond the guard's."""

import pytest

from fstsimp.translate.skeletons import Compressor


@pytest.fixture(scope="module")
def every():
    compressor = Compressor.load()
    return lambda sentence: {found.text for found in compressor.lattice(sentence).nbest(5000)}


@pytest.mark.parametrize(
    ("sentence", "skeleton"),
    [
        ("Police arrested a man for stealing a car.", "Police arrested a man."),
        ("Shares rose 3% after the firm won a contract.", "Shares rose 3%."),
        ("She left the club a week after it lost the final.", "She left the club."),
        ("You drive the car; your task is to win.", "You drive the car."),
        ("However, the hall was not suitable.", "the hall was not suitable."),
        ("The government on Friday questioned the envoy.", "The government questioned the envoy."),
        ("He met former boyfriend Tom Reed.", "He met Tom Reed."),
        ("Researchers have suggested that tea may help.", "tea may help."),
        ("It was announced that he will retire.", "he will retire."),
    ],
)
def test_a_skeleton_is_offered(every, sentence, skeleton):
    assert skeleton in every(sentence)


@pytest.mark.parametrize(
    ("sentence", "needed"),
    [
        ("Police did not arrest the man for stealing a car.", "for stealing"),
        ("You must take the tablets after you eat.", "after you eat"),
        ("The town banned selling beer after the shops close.", "after the shops close"),
        ("The firm will close the plant if sales fall.", "if sales fall"),
        ("The state will fine firms that pollute rivers.", "that pollute"),
        ("Farmland has shrunk by 6 per cent in the last decade.", "in the last decade"),
        ("The bank did not open on Friday.", "on Friday"),
        ("Researchers have suggested that tea helps.", "suggested"),
    ],
)
def test_what_the_claim_rests_on_stays(every, sentence, needed):
    assert [text for text in every(sentence) if needed not in text] == []


def test_a_measure_goes_with_its_phrase(every):
    texts = every("She left the club a week after it lost the final.")
    assert [text for text in texts if "week" in text and "after" not in text] == []
