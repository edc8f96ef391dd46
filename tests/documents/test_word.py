import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import docx
import pytest
from docx.oxml import parse_xml
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from fstsimp.align import read_documents
from fstsimp.documents import Change, WordFile, read_prose
from fstsimp.documents.document import apply_changes
from fstsimp.documents.word import package
from fstsimp.errors import InputError

MAIN = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
W = f"{{{MAIN}}}"
BODY = "word/document.xml"
BOAT = "The farmer purchased a boat."


def run(text, style=""):
    return f'<w:r><w:rPr>{style}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def field(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def word_file(path, *paragraphs):
    """The least that is a Word file, from the XML of its paragraphs."""
    relation = f'<Relationship Type="{RELATIONS}/officeDocument" Target="/{BODY}"/>'
    body = "".join(f"<w:p>{paragraph}</w:p>" for paragraph in paragraphs)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("_rels/.rels", f"<Relationships>{relation}</Relationships>")
        file.writestr(BODY, f'<w:document xmlns:w="{MAIN}"><w:body>{body}</w:body></w:document>')
    return path


def parts(path):
    with zipfile.ZipFile(path) as file:
        return {name: file.read(name) for name in file.namelist()}


def resolved(path, accept):
    """Each character with its format and its parents, and all other content, once settled."""
    root = etree.fromstring(parts(path)[BODY])
    for change in list(root.iter(W + "ins", W + "del")):
        if change.get(W + "author") == "fstsimp":
            if (change.tag == W + "ins") == accept:
                for child in list(change):
                    change.addprevious(child)
            change.getparent().remove(change)
    found = []
    for element in root.iter():
        around = [outer.tag for outer in element.iterancestors()]
        if element.tag in (W + "t", W + "delText"):
            style = [(e.tag, e.values()) for e in element.getparent().iterfind(f"{W}rPr/*")]
            found += [(character, style, around) for character in element.text or ""]
        elif element.tag not in (W + "r", W + "rPr") and W + "rPr" not in around:
            found.append(("", (element.tag, element.values()), around))
    return found


def text_of(content):
    return "".join(character for character, *_ in content)


def tracked(simplifier, path):
    word, output = WordFile(path), path.with_name("simple.docx")
    word.save(output, [best.edits for [best] in simplifier.stream(word.paragraphs)])
    assert resolved(output, accept=False) == resolved(path, accept=False)
    return output


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    document = docx.Document()
    document.add_heading(BOAT)
    first = document.add_paragraph("The farmer ")
    first.add_run("purchased").bold = True
    document.add_comment(first.add_run(" a boat."), "Which one?", author="Editor")
    linked = document.add_paragraph("The king purchased ")
    link = document.part.relate_to("https://example.org/", f"{RELATIONS}/hyperlink", True)
    names = f'xmlns:w="{MAIN}" xmlns:r="{RELATIONS}"'
    linked._p.append(parse_xml(f'<w:hyperlink {names} r:id="{link}">{run("a car")}</w:hyperlink>'))
    linked.add_run(".")
    cells = document.add_table(1, 2).rows[0].cells
    cells[0].text, cells[1].text = "Items purchased", "The doctor purchased a horse."
    document.save(path := tmp_path_factory.mktemp("word") / "report.docx")
    return path


def test_rejecting_gives_the_original_and_accepting_the_plain_result(report, command):
    assert command("simplify", report, "-o", "simple.docx") == (0, "", "")
    assert resolved("simple.docx", accept=False) == resolved(report, accept=False)
    plain = command("simplify", report)[1]
    assert plain.split("\n\n") == [
        BOAT,
        "The farmer bought a boat.",
        "The king bought a car.",
        "Items purchased",
        "The doctor bought a horse.",
        "",
    ]
    accepted = resolved("simple.docx", accept=True)
    assert text_of(accepted) == plain.replace("\n", "")
    assert text_of(each for each in accepted if each[1] == [(W + "b", [])]) == "bought"
    assert read_prose("simple.docx") == plain
    assert parts("simple.docx") | {BODY: b""} == parts(report) | {BODY: b""}
    assert [comment.text for comment in docx.Document("simple.docx").comments] == ["Which one?"]
    ids = re.findall(rb'<w:(?:ins|del) w:id="(\d+)"', parts("simple.docx")[BODY])
    assert len(set(ids)) == len(ids) == 6


@pytest.mark.skipif(not shutil.which("soffice"), reason="no LibreOffice on the PATH")
def test_libreoffice_sees_tracked_changes(report, simplifier, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "fodt", "--outdir", tmp_path]
    subprocess.run([*convert, tracked(simplifier, report)], check=True, timeout=300)
    converted = (tmp_path / "simple.fodt").read_text()
    assert converted.count("<text:insertion>") == converted.count("<text:deletion>") == 3
    assert "Which one?" in converted and "https://example.org/" in converted


@pytest.mark.parametrize(
    "middle",
    [
        f"<w:hyperlink>{run('purchased')}</w:hyperlink>",
        f'<w:ins w:id="1" w:author="Editor">{run("purchased")}</w:ins>',
        f"<w:sdt><w:sdtContent>{run('purchased')}</w:sdtContent></w:sdt>",
        field("begin") + field("separate") + run("purchased") + field("end"),
        run("purchased", '<w:rFonts w:ascii="Courier New"/>'),
        run("purchased", "<w:strike/>"),
        run("purchased") + '<w:r><w:footnoteReference w:id="2"/></w:r>',
    ],
)
def test_what_is_not_the_writers_own_prose_is_not_edited(middle, simplifier, tmp_path):
    path = word_file(tmp_path / "a.docx", run("The farmer ") + middle + run(" a boat."), run(BOAT))
    accepted = text_of(resolved(tracked(simplifier, path), accept=True))
    assert accepted == BOAT + "The farmer bought a boat."


def test_a_field_holds_every_paragraph_that_it_spans(simplifier, tmp_path):
    paragraphs = field("begin") + field("separate"), run(BOAT), field("end"), run(BOAT)
    output = tracked(simplifier, word_file(tmp_path / "a.docx", *paragraphs))
    assert read_prose(output) == f"{BOAT}\n\nThe farmer bought a boat.\n\n"


def test_a_word_may_be_cut_into_runs_that_look_alike(simplifier, tmp_path):
    halves = run("The farmer pur"), run("chased a boat.", '<w:lang w:val="en-GB"/>')
    path = word_file(tmp_path / "a.docx", '<w:bookmarkStart w:id="0"/><w:proofErr/>'.join(halves))
    assert read_prose(tracked(simplifier, path)) == "The farmer bought a boat.\n\n"


def test_a_power_is_not_read_as_more_digits(tmp_path):
    power = run("10") + run("6", '<w:vertAlign w:val="superscript"/>')
    assert read_prose(word_file(tmp_path / "a.docx", power)) == "10⁶\n\n"


TEXTS = st.text("ab <.", min_size=1, max_size=6).map(lambda text: text.replace("<", "&lt;"))
CONTENT = st.one_of(
    st.builds(run, TEXTS, st.sampled_from(["", "", "<w:b/>", "<w:i/>", "<w:vanish/>"])),
    TEXTS.map(lambda text: f"<w:hyperlink>{run(text)}</w:hyperlink>"),
    TEXTS.map(lambda text: f"<w:r><w:t>{text}</w:t><w:tab/><w:t>{text}</w:t><w:drawing/></w:r>"),
    st.sampled_from(["<w:proofErr/>", '<w:commentRangeStart w:id="1"/>', "<!-- note -->"]),
)


@settings(max_examples=30)
@given(st.lists(CONTENT, max_size=6), st.data())
def test_any_allowed_changes_are_tracked_exactly(tmp_path_factory, content, data):
    folder = tmp_path_factory.getbasetemp()
    path = word_file(folder / "random.docx", run("a b a b ") + "".join(content))
    [prose] = (word := WordFile(path)).paragraphs
    changes = []
    for start in sorted(data.draw(st.sets(st.integers(0, len(prose.text)), max_size=12))):
        change = Change(start, start + data.draw(st.integers(0, 4)), data.draw(st.text("x &")))
        if (not changes or changes[-1].end < start) and prose.allows([*changes, change]):
            changes.append(change)
    placed = [change for own in prose.placed(changes) for change in own]
    word.save(folder / "changed.docx", [placed])
    assert resolved(folder / "changed.docx", accept=False) == resolved(path, accept=False)
    assert read_prose(folder / "changed.docx") == apply_changes(prose.source, placed)


def test_edits_that_do_not_fit_are_refused(tmp_path):
    word = WordFile(word_file(tmp_path / "a.docx", f"<w:hyperlink>{run('a')}</w:hyperlink>"))
    for edits in [], [[Change(0, 1, "b")]], [[Change(0, 9, "b")]]:
        with pytest.raises(InputError, match="edit"):
            word.save(tmp_path / "b.docx", edits)
    assert not (tmp_path / "b.docx").exists()


def test_align_and_read_prose_take_word_files(report, tmp_path):
    (tmp_path / "simple.md").write_text("# Boats\n\nThe farmer *bought* a boat.\n")
    assert read_prose(tmp_path / "simple.md") == "The farmer bought a boat.\n\n"
    [pair] = read_documents(report, tmp_path / "simple.md")
    assert pair.id == "report" and pair.original.sentences[2] == "The king purchased a car."


def with_part(path, name, data, method=zipfile.ZIP_DEFLATED):
    content = parts(path) | {name: data}
    with zipfile.ZipFile(path, "w", method) as file:
        for each in content.items():
            file.writestr(*each)


DAMAGE = {
    "is empty": lambda path: path.write_bytes(b""),
    "not a Word file": lambda path: path.write_text(BOAT),
    "old .doc format": lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(99)),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-30]),
    "or damaged": lambda path: with_part(path, "a", "b", zipfile.ZIP_BZIP2),
    "holds no Word document": lambda path: with_part(path, "_rels/.rels", "<a/>"),
    "not a Word document": lambda path: with_part(path, BODY, "<workbook/>"),
    "damaged: word/document.xml": lambda path: with_part(path, BODY, "<a><b></a>"),
    "DOCTYPE": lambda path: with_part(path, BODY, '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'),
    "unpacks to over 0.01 MB": lambda path: with_part(path, BODY, " " * 20_000),
    "over 100 tags": lambda path: with_part(path, BODY, "<a/>" * 200),
}


@pytest.mark.parametrize("cause", DAMAGE)
def test_a_bad_file_is_refused_by_name(cause, command, monkeypatch):
    monkeypatch.setattr(package, "MAX_XML_BYTES", 10_000)
    monkeypatch.setattr(package, "MAX_TAGS", 100)
    DAMAGE[cause](word_file(Path("bad.docx"), run(BOAT)))
    status, _, errors = command("simplify", "bad.docx", "-o", "simple.docx")
    assert status and "bad.docx: " in errors and cause in errors
    assert not Path("simple.docx").exists()


def test_no_damaged_byte_crashes_the_reader(tmp_path):
    whole = word_file(path := tmp_path / "a.docx", run(BOAT)).read_bytes()
    for at in range(0, len(whole), 3):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :])
        try:
            word = WordFile(path)
            word.save(tmp_path / "b.docx", [[]])
        except InputError:
            continue
        assert read_prose(tmp_path / "b.docx") == f"{BOAT}\n\n"


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["--text", BOAT, "-o", "a.docx"], "need a Word file"),
        (["in.docx", "--nbest", "2", "-o", "a.docx"], "cannot hold"),
        (["in.docx", "--lines"], "has no lines"),
    ],
)
def test_options_that_make_no_sense_for_word(arguments, cause, command):
    word_file("in.docx", run(BOAT))
    status, _, errors = command("simplify", *arguments)
    assert status and cause in errors
