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
