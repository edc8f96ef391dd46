import errno
import os

import pytest

from fstsimp.errors import InputError
from fstsimp.text import atomic_path, cache_dir, write_text


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path):
    path = tmp_path / "out"
    write_text(path, "é\r\n")
    with pytest.raises(InputError, match="out: cannot write: No space"), atomic_path(path) as draft:
        draft.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert path.read_bytes() == "é\r\n".encode()
    assert list(tmp_path.iterdir()) == [path]


def test_an_error_about_another_file_keeps_its_name(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"), atomic_path(tmp_path / "out"):
        (tmp_path / "absent").read_text()


def test_permissions_and_links(tmp_path):
    usual, path, link = tmp_path / "usual", tmp_path / "out", tmp_path / "link"
    usual.touch()
    write_text(path, "old")
    assert path.stat().st_mode == usual.stat().st_mode
    path.chmod(0o640)
    link.symlink_to(path)
    write_text(link, "new")
    assert link.is_symlink() and path.read_text() == "new"
    assert path.stat().st_mode & 0o777 == 0o640


def test_bad_targets(tmp_path):
    with pytest.raises(InputError, match="absent does not exist"):
        write_text(tmp_path / "absent" / "out", "")
    with pytest.raises(InputError, match="is a folder"):
        write_text(tmp_path, "")


def test_standard_output_and_pipes(tmp_path, capfd):
    write_text("/dev/stdout", "one\n")
    write_text("-", "two\n")
    assert capfd.readouterr().out == "one\ntwo\n"
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_text(tmp_path / "pipe", "three")
    assert os.read(reader, 9) == b"three" and (tmp_path / "pipe").is_fifo()
    os.close(reader)


def test_cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("FSTSIMP_CACHE", str(tmp_path / "mine"))
    assert cache_dir() == tmp_path / "mine"
    monkeypatch.delenv("FSTSIMP_CACHE")
    assert cache_dir() == tmp_path / "fstsimp" and cache_dir().is_dir()
