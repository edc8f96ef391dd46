import pytest

from fstsimp import progress


@pytest.fixture
def slow(monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)


def test_the_library_is_silent(slow, capsys):
    assert list(progress.track("abc", "Reading")) == ["a", "b", "c"]
    assert capsys.readouterr() == ("", "")


def test_quick_stages_are_silent(capsys, monkeypatch):
    monkeypatch.setattr(progress, "monotonic", lambda: 0)
    with progress.showing():
        list(progress.track("abc", "Reading"))
    assert capsys.readouterr() == ("", "")


def test_a_log_gets_one_line_a_stage(slow, capsys):
    with progress.showing():
        list(progress.track(range(2000), "Reading"))
        list(progress.track(range(2000), "Parsing", unit="sentences"))
    assert capsys.readouterr() == ("", "Reading (2,000)...\nParsing (2,000 sentences)...\n")


def test_a_terminal_gets_a_bar_and_results_stay_apart(slow, capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    with progress.showing():
        for letter in progress.track("ab", "Reading [x]", unit="letters"):
            print(letter)
    out, err = capsys.readouterr()
    assert out == "a\nb\n" and "Reading [x]" in err and "0/2" in err and "letters" in err
