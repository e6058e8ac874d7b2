"""The list of the files that we wrote into a folder, which tells them from a person's own."""

import json
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path

from grader.model.errors import GraderError

FORMAT = 1


def checksum(path: Path) -> str:
    content = path.read_bytes()
    return f"{len(content)}-{zlib.crc32(content):08x}"


def manifest_text(folder: Path) -> str:
    files = {path.relative_to(folder).as_posix(): checksum(path) for path in _files_in(folder)}
    return json.dumps({"format": FORMAT, "files": files}, indent=1, sort_keys=True) + "\n"


def _files_in(folder: Path) -> Iterator[Path]:
    return (path for path in folder.rglob("*") if path.is_file())


def read_manifest(path: Path) -> Mapping[str, str]:
    """Checksums by relative path; none if we have not written into the folder."""
    if not path.exists():
        return {}
    try:
        content = json.loads(path.read_bytes())
        if content["format"] > FORMAT:
            raise GraderError(
                "a newer release of the grader wrote this folder. Upgrade, or choose another --out.",
                str(path),
            )
        return dict(content["files"])
    except (ValueError, KeyError, TypeError) as error:
        raise GraderError(
            "this list of the files that the grader wrote is damaged. "
            "Move the folder away, or choose another --out.",
            str(path),
        ) from error
