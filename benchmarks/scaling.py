"""How time and memory grow when an input is ten times its usual size.

python -m benchmarks.scaling [WORD...]     only the cases with one of these words in their name

Each run is a forked process, so Linux only. A ratio near 10, or below, is growth in proportion;
one near 100 is quadratic.
"""

import argparse
import contextlib
import ctypes
import functools
import gc
import gzip
import json
import os
import random
import re
import resource
import tempfile
import time
import warnings
from pathlib import Path
from unittest import mock

from fstsimp import Lattice, Simplifier, cli
from fstsimp.align import read_documents
from fstsimp.automata import Archive
from fstsimp.dependency import RuleSet
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel
from fstsimp.stsg import read_tiburon
from fstsimp.syntax import read_conllu, read_trees
from fstsimp.text import read_lines, read_pairs, read_text, sentence_spans
from fstsimp.translate import formats

CPU_SECONDS = 20  # for one run
_NOUNS = "farmer doctor river house market teacher village bridge garden council museum".split()


def sentences(count, short=False):
    """Sentences whose vocabulary grows with their number, or their simple versions."""
    chance = random.Random(0)
    for _ in range(count):
        a, b, c = chance.sample(_NOUNS, 3)
        name = "".join(chance.choices("aeioulmnrst", k=6)).title()
        if short:
            yield f"The {a} of {name} bought the {c}."
        else:
            yield f"The {a} of {name}, which faces the {b}, purchased the {c} (a large one)."


def lines(count):
    return "".join(f"{sentence}\n" for sentence in sentences(count))


def paragraph(count):
    return " ".join(sentences(count))


def pairs(count, form="{}\t{}\n"):
    return "".join(map(form.format, sentences(count), sentences(count, short=True)))


def documents(count):
    sides = {"complex": list(sentences(count)), "simple": list(sentences(count, short=True))}
    return json.dumps(sides)


def each(form, before="", after=""):
    """A text with `form` once for each number, as {0}, with the next as {1}."""
    return lambda n: before + "".join(form.format(i, i + 1) for i in range(n)) + after.format(n)


def awkward(count):
    """Paragraphs of one shape each: no spaces, no full stops, or a mark thousands of times."""
    units = "a", "a ", " ", ".", ". ", '"', '"a ', "“a ", "(", "[a](", "a-", "*a ", "`", "<a ", "A."
    return "".join(f"It {unit * count} ends.\n\n" for unit in units)


def arpa(count):
    head = f"\\data\\\nngram 1={count + 2}\nngram 2=1\n\n\\1-grams:\n-1 <s>\n-1 </s>\n"
    return each("-2 w{0} -1\n", head, "\n\\2-grams:\n-1 <s> w0\n\n\\end\\\n")(count)


def archive(count):
    machine = Lattice.from_nbest((sentence, 1.0) for sentence in sentences(count)).fst
    return Archive("example", {}, {"a": machine}, {"b": lines(10 * count).encode()}).to_bytes()


def split(path):
    return sentence_spans(read_text(path))


def rules(path):
    return RuleSet.read([path])


def lattices(path):
    return list(formats.read_lattices(path))


@functools.cache
def simplifier():
    return Simplifier.load()


def with_loaded_model(line):
    """Loading the model takes as long as 300 sentences, which would hide their growth."""

    def run(path):
        with mock.patch.object(Simplifier, "load", return_value=simplifier()):
            command(line)(path)

    return run


def command(line):
    def run(path):
        try:
            cli.main(line.replace("FILE", path).split())
        except SystemExit as stop:
            if stop.code:
                raise InputError(f"status {stop.code}") from None

    return run


_WORD = "{1}\tw\tw\tNOUN\tNN\t_\t{0}\tnmod\t_\t_\n"
_TRANSLATE = "translate decode model.far FILE"
# The name, the usual size, what makes a file of that size, and what reads it.
CASES = [
    ("lines", 50_000, each("Line {0} of a plain file.\n"), read_lines),
    ("lines, gzipped", 50_000, lambda n: gzip.compress(each("{0}\n")(n).encode()), read_lines),
    ("lines, one of Windows-1252", 50_000, lambda n: b"caf\xe9 " * n, read_lines),
    ("sentences, one paragraph", 2000, paragraph, split),
    ("sentences, awkward", 3000, awkward, split),
    ("CSV", 5000, lambda n: pairs(n, '"{}","{}"\n'), read_pairs),
    ("CSV, a cell of spaces", 10_000, lambda n: f"a{' ' * n}b,c\n" * 20, read_pairs),
    ("dependency rules", 500, each("RULE r{0}\nREPLACE a{0} -> b\n"), rules),
    ("dependency rules, one list", 20_000, each("w{0} ", "LIST words: "), rules),
    ("trees", 1000, each("(S (NP (DT a) (NN b{0})) (VP (VBZ is)))\n"), read_trees),
    ("trees, one wide", 5000, each("(NN a{0})", "(S ", ")"), read_trees),
    ("CoNLL-U, one deep sentence", 3000, each(_WORD), read_conllu),
    ("Tiburon", 300, each("q.A(x0: B(w{0})) -> A(q.x0) # 0.5\n", "q\n"), read_tiburon),
    ("Tiburon, one wide rule", 2000, each("x{0}: ", "q\nq.A(", ") -> b"), read_tiburon),
    ("rule table", 1000, each("[X] ||| a{0} [X,1] ||| [X,1] b ||| 0.5\n"), formats.read_rules),
    ("rule table, one wide rule", 1000, each("a{0} ", "", "||| b ||| 1"), formats.read_rules),
    ("PLF, one lattice", 1000, each("(('a{0}',1,1),('b',2,1),),", "(", ")"), lattices),
    ("n-best, one list", 1000, each("0 ||| a b{0} c ||| f= 1 ||| {0}\n"), lattices),
    ("OpenFst text", 3000, each("{0} {1} a{0} 0.5\n", "", "{0}\n"), Lattice.load),
    ("ARPA", 5000, arpa, LanguageModel.load),
    ("archive", 1000, archive, Archive.read),
    ("documents, awkward", 2000, lambda n: json.dumps({"complex": awkward(n), "simple": "a"}),
     read_documents),
    ("simplify --lines", 30, lines, with_loaded_model("simplify --lines FILE")),
    ("simplify, one paragraph", 30, paragraph, with_loaded_model("simplify FILE")),
    ("simplify, awkward", 4000, awkward, with_loaded_model("simplify FILE")),
    ("skeleton, one paragraph", 50, paragraph, command("skeleton FILE")),
    ("skeleton, awkward", 4000, awkward, command("skeleton FILE")),
    ("evaluate", 300, lines, command("evaluate --source FILE --output FILE --reference FILE")),
    ("evaluate, awkward", 1000, awkward,
     command("evaluate --source FILE --output FILE --reference FILE")),
    ("align", 300, documents, command("align FILE")),
    ("align --method hmm", 200, documents, command("align FILE --method hmm")),
    ("align --method vicinity", 300, documents, command("align FILE --method vicinity")),
    ("align, awkward", 1000, awkward, command("align FILE FILE")),
    ("train", 30, pairs, command("train FILE.tsv -o out.far")),
    ("translate train", 50, pairs, command("translate train FILE.tsv --to en -o out.far")),
    ("translate train, awkward", 500, lambda n: awkward(n).replace("ends.", "\ta") + pairs(3),
     command("translate train FILE.tsv --to en -o out.far")),
    ("translate decode", 5, lines, command(_TRANSLATE)),
    ("translate decode, one line", 4, paragraph, command(_TRANSLATE)),
    ("translate guide", 50, each("{0} ||| a b{0} c ||| f= 1 ||| 1\n"),
     command("translate guide FILE FILE")),
    ("draw", 1000, each("{0} {1} a 0.5\n{0} {1} b 1.5\n", "", "{0}\n"),
     command("draw FILE -o out.dot")),
]  # fmt: skip


def write(make, size):
    content = make(size)
    for name in "input.csv", "input.csv.tsv":
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return "input.csv"


def megabytes(field):
    return int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def attempt(read, path):
    """Run quietly. Gives False if the input was refused."""
    with (
        open(os.devnull, "w") as sink,
        contextlib.redirect_stdout(sink),
        contextlib.redirect_stderr(sink),
    ):
        try:
            read(path)
        except InputError:
            return False
    return True


def measure(read, path):
    """CPU seconds, megabytes at the peak above those at the start, and whether it was read."""
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
            ctypes.CDLL(None).malloc_trim(0)  # or freed memory would be used again, unseen
            Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
            before, start = megabytes("VmRSS"), time.process_time()
            was_read = attempt(read, path)
            cost = time.process_time() - start, megabytes("VmHWM") - before
            os.write(writer, json.dumps([*cost, was_read]).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        result = pipe.read()
    os.waitpid(child, 0)
    return json.loads(result) if result else None


def report(name, size, make, read):
    attempt(read, write(make, 3))  # imports and compiled kernels are no part of the growth
    gc.freeze()
    usual, large = (measure(read, write(make, n)) for n in (size, 10 * size))
    if usual is None or large is None:
        return f"| {name} | {size:,} | failed, or over {CPU_SECONDS} s |"
    (time_1, memory_1, _), (time_10, memory_10, was_read) = usual, large
    # Below a megabyte, the allocator's own steps would decide the ratio.
    ratios = f"{time_10 / time_1:.1f} | {max(memory_10, 1) / max(memory_1, 1):.1f}"
    note = "" if was_read else " (refused)"
    return f"| {name}{note} | {size:,} | {ratios} | {time_10:.2f} | {memory_10:.0f} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    words = parser.parse_args().words
    warnings.simplefilter("ignore")
    chosen = [case for case in CASES if not words or any(word in case[0] for word in words)]
    print("| Input | Usual size | Time ratio | Memory ratio | Seconds at 10× | MB at 10× |")
    print("|---|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ["FSTSIMP_CACHE"] = folder
        if any("decode" in case[0] for case in chosen):
            attempt(command("translate train FILE.tsv --to en -o model.far"), write(pairs, 20))
        for case in chosen:
            print(report(*case), flush=True)


if __name__ == "__main__":
    main()
