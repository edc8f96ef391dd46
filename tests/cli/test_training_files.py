import re
from pathlib import Path

from fstsimp.simplify import Corpus


def test_translate_train_takes_two_parallel_files(command):
    Path("en").write_text("A cat.\n")
    Path("de").write_text("Eine Katze.\n")
    Path("both").write_text("A cat.\tEine Katze.\n")
    for name, files in ("one", ["both"]), ("two", ["en", "de"]):
        assert command("translate", "train", *files, "--to", "de", "-o", name)[0] == 0
    assert Path("one").read_bytes() == Path("two").read_bytes()


def test_a_treebank_may_be_named_in_capitals(tmp_path):
    path = tmp_path / "A.PTB"
    path.write_text("(S (NP (PRP It)) (VP (VBZ works)))\n")
    assert Corpus.read_parallel(path, path).pairs[0][0].words == ["it", "works"]


def test_training_ends_by_saying_what_it_wrote(command, toy_pairs):
    Path("pairs").write_text("".join(f"{a}\t{b}\n" for a, b in toy_pairs))
    status, out, err = command("train", "pairs", "-o", "m.far")
    found = re.fullmatch(
        r"Wrote m.far: (\d+) tree rules that edit and (\d+) harvested dependency rules, "
        r"from 24 pairs, with untuned weights.",
        err.splitlines()[-1],
    )
    listed = command("inspect", "m.far")[1]
    assert (status, out) == (0, "") and f"harvested.rules ({found[2]})" in listed
    assert int(found[1]) == sum(map(int, re.findall(r"(\d+) at level 1", listed)))

    Path("pairs").write_text("The king bought a boat (a good one).\tThe king bought a boat.\n" * 3)
    err = command("skeleton", "--train", "pairs", "-o", "s.far")[2]
    assert err.endswith("Wrote s.far: a skeleton model, from 3 pairs.\n")
