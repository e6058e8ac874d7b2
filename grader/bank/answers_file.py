"""answers.json: what a problem's derivation gave, kept as data so that marking needs no Python."""

import json
from collections.abc import Mapping
from pathlib import Path

from grader.model.errors import GraderError
from grader.storage.toml_source import read_text

ANSWERS_FILE = "answers.json"
FORMAT = 1


def read_answers(folder: Path) -> dict[str, str]:
    """The built answers by part id; none if there is no such file."""
    path = folder / ANSWERS_FILE
    if not path.exists():
        return {}
    damaged = GraderError("this file is damaged. Run `grade bank build` to write it again.", str(path))
    try:
        data = json.loads(read_text(path))
    except (ValueError, RecursionError):
        raise damaged from None
    if not isinstance(data, dict) or not isinstance(data.get("format"), int):
        raise damaged
    if data["format"] > FORMAT:
        raise GraderError(
            f"this file has format {data['format']}, and this grader reads up to {FORMAT}. "
            "Upgrade the grader.",
            str(path),
        )
    answers = data.get("answers")
    if not isinstance(answers, dict) or not all(isinstance(text, str) for text in answers.values()):
        raise damaged
    return answers


def answers_json(answers: Mapping[str, str]) -> str:
    return json.dumps({"format": FORMAT, "answers": dict(answers)}, indent=2, ensure_ascii=False) + "\n"
