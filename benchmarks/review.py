"""The review page and Word's tracked changes, for a document and for one ten times as long.

python -m benchmarks.review [--words 10000] [--mode concise] [--word]

Each run is a process of its own. Its time and memory are counted from a one-paragraph run.
"""

import argparse
import os
import statistics
import sys
import tempfile
from itertools import chain, zip_longest
from pathlib import Path

from benchmarks import DATA
from benchmarks.browser import chromium, has_chromium
from fstsimp.text import read_lines

# Each click is timed until the browser has laid the page out again.
CLICKS = """
const times = [];
for (let click = 0; click < 30; click++) {
  const start = performance.now();
  document.getElementById("reject").click();
  document.body.offsetHeight;
  times.push(performance.now() - start);
}
return [performance.getEntriesByType("navigation")[0].duration, times, decisions.length];
"""


def paragraphs(words):
    """Paragraphs of four sentences from statutes, regulations, guidance and patient information."""
    files = (read_lines(path)[1::2] for path in sorted((DATA / "raw").glob("*.txt")))
    lines = list(filter(None, chain.from_iterable(zip_longest(*files))))
    found, at = [], 0
    while words > 0:
        found.append(" ".join(lines[(at + n) % len(lines)] for n in range(4)))
        words, at = words - len(found[-1].split()), at + 4
    return found


def written(path, words):
    if path.suffix == ".txt":
        path.write_text("\n\n".join(paragraphs(words)), encoding="utf-8")
        return path
    import docx

    document = docx.Document()
    for paragraph in paragraphs(words):
        document.add_paragraph(paragraph)
    document.save(path)
    return path


def cost(*arguments):
    """CPU seconds and peak MB of one command."""
    command = [sys.executable, "-W", "ignore", "-m", "fstsimp", "simplify", *map(str, arguments)]
    _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3


def time_page(path):
    with chromium() as browser:
        browser.get(path.as_uri())
        opening, clicks, edits = browser.execute_script(CLICKS)
    median = statistics.median(clicks)
    print(f"  {edits:,} edits; opens in {opening / 1e3:.1f} s; a click takes {median:.0f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--words", type=int, default=10_000)
    parser.add_argument("--mode", default="balanced")
    parser.add_argument("--word", action="store_true", help="measure tracked changes instead")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.docx" if arguments.word else "in.txt")
        output = Path(folder, "out.docx" if arguments.word else "out.html")
        flags = [
            "-o",
            output,
            "--mode",
            arguments.mode,
            *["--format", "html"] * (not arguments.word),
        ]
        start = cost(written(source, 1), *flags)
        print(f"one paragraph: {start[0]:.1f} s of CPU, {start[1]:.0f} MB")
        for words in arguments.words, 10 * arguments.words:
            seconds, memory = cost(written(source, words), *flags)
            more = f"{seconds - start[0]:.1f} s and {memory - start[1]:.0f} MB more"
            print(f"{words:,} words: {more}; the file has {output.stat().st_size / 1e6:.2f} MB")
            if has_chromium() and not arguments.word:
                time_page(output)


if __name__ == "__main__":
    main()
