import errno
import os

import pytest

from grader.storage.files import write_atomically


@pytest.mark.parametrize("durable", [False, True])
def test_text_is_written_as_given_into_new_folders(tmp_path, durable):
    path = tmp_path / "a/b/file.txt"
    write_atomically(path, "é\n", durable)
    assert path.read_bytes() == b"\xc3\xa9\n"
    assert list(path.parent.iterdir()) == [path]


def test_a_full_disk_leaves_the_old_file_and_names_it(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "file.txt"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space") as failure:
        write_atomically(path, "new", durable=True)
    assert (failure.value.filename, failure.value.errno) == (str(path), errno.ENOSPC)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_private_file_stays_private(tmp_path):
    path = tmp_path / "file.txt"
    path.touch(0o600)
    write_atomically(path, b"new")
    assert path.stat().st_mode & 0o777 == 0o600
