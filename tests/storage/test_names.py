import re
import unicodedata

import pytest

from grader.storage.names import file_stems


@pytest.mark.parametrize("id", ["007", "7", "AB12", "a.b@example.edu", "zoé", "Sample Student 1", "console"])
def test_an_ordinary_id_is_its_own_stem(id):
    assert file_stems([id, "other"])[id] == id


@pytest.mark.parametrize(
    "id",
    [
        *("../x", "/x", "a\\b", "C:x", "..", ".x", "x.", "x ", "", "-x", "a\nb", "a\0", "a#b", "a%20b"),
        *("CON", "nul.txt", "com1", "LPT¹", "aux .x", "index", "é" * 300, "\ud800", "\u202etxt"),
    ],
    ids=ascii,
)
def test_any_other_id_gets_a_safe_stem(id):
    stem = file_stems([id])[id]
    assert re.fullmatch(r"\w{1,20}~[0-9a-f]{16}", stem)


def test_no_two_stems_are_one_file_on_any_system():
    ids = ["ab", "AB", "Ab", "a/b", "a_b", "a\\b", "zoé", "zoe\u0301", "ZOÉ", file_stems(["a/b"])["a/b"]]
    stems = file_stems(ids)
    assert len({unicodedata.normalize("NFD", stem).casefold() for stem in stems.values()}) == len(ids)
    assert stems == file_stems(reversed(ids))
