"""Whatever a file holds, a parser gives a result or an InputError that names the file."""

import hashlib
import random
import re
import struct

import pynini
import pytest

from fstsimp import Lattice
from fstsimp.automata import Archive
from fstsimp.dependency import RuleSet
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel
from fstsimp.metrics.nbest import read_nbest
from fstsimp.stsg import read_tiburon
from fstsimp.syntax import read_conllu, read_trees
from fstsimp.text import limits
from fstsimp.translate import formats

pytestmark = pytest.mark.filterwarnings("ignore::fstsimp.errors.FstsimpWarning")

RULE = "LIST a: b\nRULE r\nDELETE conj(?V, ?W[@a]<NOUN>)\nNODE-OPERATIONS SPLIT ?W NEXT\n"
TIBURON = "q\nq.A(x0:B C(d)) -> A(q.x0) # 0.5 % 2 of 3\n"
NBEST = "0 ||| a b ||| lm= 1 ||| 1.5\n"
ARPA = "\\data\\\nngram 1=2\nngram 2=1\n\n\\1-grams:\n-1\t<s>\n-1\t</s>\n\n"
ARPA += "\\2-grams:\n-1\t<s> </s>\n\n\\end\\\n"
PIECES = [*"()[]\"'\\?:.,#%@|=\n\t \x1c²", "-1", "0", "nan", "1e999", "9" * 5000, "<eps>", ""]


def rules(path):
    return RuleSet.read([path])


def lattices(path):
    return list(formats.read_lattices(path))


def candidates(path):
    return read_nbest(path, 1)


def outcome(read, path, data):
    path.write_bytes(data)
    try:
        read(path)
    except InputError as error:
        assert str(error).startswith(str(path))
        return str(error)
    return None


def sealed(data):
    """The same bytes under a sound checksum."""
    blank = re.sub(rb"(?<=sha256=)\w{64}", b"0" * 64, data, count=1)
    return blank.replace(b"0" * 64, hashlib.sha256(blank).hexdigest().encode(), 1)


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (rules, RULE),
        (read_trees, "(S (NP (DT a) (NN b)) (VP (VBZ is)))\n"),
        (read_conllu, "1\ta\ta\tX\tX\t_\t2\tdep\t_\t_\n2\tb\tb\tX\tX\t_\t0\troot\t_\t_\n"),
        (read_tiburon, TIBURON),
        (formats.read_rules, "[X] ||| a [X,1] ||| [X,1] b ||| f=0.5 ||| 0-1\n"),
        (lattices, "((('a',0.5,1),('*EPS*',{'f':1},2),),(('b',1),),)\n"),
        (lattices, NBEST),
        (candidates, NBEST),
        (Lattice.load, "0 1 a a 0.5\n1 2 b b\n2 1.5\n"),
        (LanguageModel.load, ARPA),
    ],
)
def test_mutated_text(tmp_path, read, text):
    assert outcome(read, tmp_path / "file", text.encode()) is None
    chance, refused = random.Random(0), 0
    for _ in range(60):
        parts = re.findall(r"\w+|.", text, re.DOTALL)
        for _ in range(chance.randint(1, 2)):
            parts[chance.randrange(len(parts))] = chance.choice(chance.choice([PIECES, parts]))
        refused += bool(outcome(read, tmp_path / "file", "".join(parts).encode()))
    assert refused


@pytest.mark.parametrize("suffix", ["far", "fst"])
def test_a_huge_or_negative_number_anywhere_in_a_binary_file(tmp_path, capfd, suffix):
    path = tmp_path / f"file.{suffix}"
    Lattice.from_nbest([("a b", 1), ("c", 2)]).save(path)
    data, refused = path.read_bytes(), 0
    for at in range(len(data)):
        changed = sealed(data[:at] + [b"\x7f", b"\xff"][at % 3 % 2] + data[at + 1 :])
        refused += bool(outcome(lambda p: Lattice.load(p).nbest(3), path, changed))
    assert refused > len(data) / 2 and capfd.readouterr().err == ""


def definitions(depth, width):
    lines = ["DEFINE d0(?X): root(?X)"]
    lines += [f"DEFINE d{n + 1}(?X): " + " & ".join([f"d{n}(?X)"] * width) for n in range(depth)]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (rules, definitions(9, 60), ":4: written out, this has over 100,000 conditions"),
        (rules, definitions(9, 1), None),
        (rules, definitions(10, 1), ":11: definitions may be nested 10 deep"),
        (rules, "RULE a\nWHERE nsubj(?A[" + '\\"' * 50_000 + " #", ":2: expected"),
        (read_tiburon, TIBURON.replace("of 3", "of " + "9" * 5000), None),
        (candidates, NBEST.replace("0 ", "0\x1c"), None),
        (Lattice.load, f"0 1 a {'1' * 100_000}x\n1\n", None),
        (LanguageModel.load, ARPA.replace("2=1", "2=" + "9" * 5000), ":3: expected 'ngram"),
        (LanguageModel.load, ARPA.replace("2=1", "2=4000000000"), "promises 4000000000 2-grams"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_texts_that_once_crashed_or_hung(tmp_path, read, text, cause):
    message = outcome(read, tmp_path / "file", text.encode())
    assert message is None if cause is None else cause in message


def nested(depth):
    return {"a": nested(depth - 1)} if depth else {}


@pytest.mark.parametrize(
    ("archive", "cause"),
    [
        (Archive("lattice"), "the lattice is damaged (it has no 'lattice')"),
        (Archive("lattice", []), "malformed entry"),
        (Archive(None), "malformed entry"),
        (Archive("lattice", nested(300)), "nested over 200 deep"),
    ],
)
def test_archives_with_wrong_entries(tmp_path, archive, cause):
    assert cause in outcome(Lattice.load, tmp_path / "file", archive.to_bytes())


def test_a_machine_cannot_claim_to_have_no_cycle(tmp_path):
    loop = Lattice.from_nbest([("a", 1)]).fst.closure()
    data = Archive("lattice", machines={"lattice": loop}).to_bytes()
    at = data.rindex(b"standard") + 16
    claim = struct.pack("<Q", 3 | pynini.ACYCLIC.value | pynini.TOP_SORTED.value)
    changed = sealed(data[:at] + claim + data[at + 8 :])
    assert "must be acyclic" in outcome(Lattice.load, tmp_path / "file", changed)


@pytest.mark.parametrize("arc_type", ["standard", "log", "log64"])
def test_every_arc_type_is_read_back(arc_type):
    machine = pynini.accep("ab", weight=1.5, arc_type=arc_type)
    assert Archive.from_bytes(Archive("a", {}, {"m": machine}).to_bytes()).machines["m"] == machine


def test_blobs_share_one_limit_and_what_is_written_can_be_read(monkeypatch):
    archive = Archive("a", blobs={"b": bytes(600_000), "c": bytes(600_000)})
    tight = archive.to_bytes()
    monkeypatch.setattr(limits, "FREE_EXPANSION", 700_000)
    with pytest.raises(InputError, match="the archive unpacks to over"):
        Archive.from_bytes(tight)
    assert Archive.from_bytes(archive.to_bytes()) == archive


def test_an_index_of_other_rules_is_refused():
    machines, _ = RuleSet([("a", RULE + RULE.replace("RULE r", "RULE s"))]).stored()
    for index in machines["dependency.index"], pynini.accep("a"):
        with pytest.raises(ValueError, match="does not match"):
            RuleSet.from_stored({"dependency.index": index}, {"rules.000.a": RULE.encode()})
