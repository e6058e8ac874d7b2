"""File names for ids that people chose."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_PLAIN = re.compile(r"\w(?:[\w.@+ -]*\w)?")
# Windows opens these as devices whatever the extension, and a web server shows `index` for the folder.
_RESERVED = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d) *(?:\..*)?|index")
_MOST_BYTES = 80
_READABLE_LENGTH = 20


def file_stems(ids: Iterable[str]) -> dict[str, str]:
    """Give each id a file name of its own, without extension, that is safe on every system.

    An ordinary id is its own stem. Any other gets its readable characters, `~` and a digest,
    which no ordinary id can equal.
    """
    folded = {id: _folded(id) for id in ids}
    spellings = Counter(folded.values())
    return {
        id: id if _is_plain(id) and (spellings[key] == 1 or id == key) else _with_digest(id)
        for id, key in folded.items()
    }


def _folded(name: str) -> str:
    """What two names share when Windows or macOS would take them for one file."""
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).upper().casefold())


def _is_plain(id: str) -> bool:
    return (
        _PLAIN.fullmatch(id) is not None
        and _RESERVED.fullmatch(_folded(id)) is None
        and len(id.encode()) <= _MOST_BYTES
    )


def _with_digest(id: str) -> str:
    readable = re.sub(r"\W+", "_", id).strip("_")[:_READABLE_LENGTH] or "id"
    return f"{readable}~{hashlib.sha256(id.encode('utf-8', 'surrogatepass')).hexdigest()[:16]}"
