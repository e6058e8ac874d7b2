"""An author's formulas and prose, checked against the names that the problem declares."""

import re
from collections.abc import Collection, Mapping

from grader.parsing import ParseError, parse_formula
from grader.parsing.tree import Node
from grader.storage.toml_file import Table, nearest

_WORD = re.compile(r"(?<![\w.\\])[A-Za-z]\w*")
_CONSTANTS = ("e", "i", "pi")
# TeX has doubled braces of its own, so only a lone name, or anything set off by spaces, is a placeholder.
_PLACEHOLDER = re.compile(r"\{\{(\s*[A-Za-z]\w*\s*| [^{}]* )\}\}")


def checked_formula(
    table: Table, key: str, text: str, names: Collection[str], barred: Mapping[str, str]
) -> Node:
    """The tree of the formula in a field. `barred` says, of names that may not stand in it, why not."""
    for word in _WORD.findall(text):
        is_function = re.search(rf"\b{word}\s*\(", text)
        if word in barred and word not in names and word not in _CONSTANTS and not is_function:
            raise table.error(key, f'"{word}" {barred[word]}')
    try:
        return parse_formula(text, names)
    except ParseError as error:
        unknown = _WORD.match(text, error.position or 0)
        remedy = " Declare each name under [symbols] or [parameters]." if unknown else ""
        raise table.error(key, f"cannot read `{text}`. {error.message}{remedy}") from None


def placeholders(text: str) -> list[str]:
    return [inside.strip() for inside in _PLACEHOLDER.findall(text)]


def prose(table: Table, key: str, parameters: Collection[str], required: bool = False) -> str:
    """Markdown, in which every `{{ name }}` is a parameter."""
    text = (table.text(key, numbers=True) if required else table.text(key, "")).strip()
    if required and not text:
        raise table.error(key, "is empty. Write what the student is to read.")
    for name in placeholders(text):
        if name not in parameters:
            remedy = nearest(name, parameters) if parameters else "Declare it under [parameters]."
            raise table.error(
                key,
                f"{{{{ {name} }}}} must name one parameter. {remedy} "
                "If the braces are TeX's own, put a space between them.",
            )
    return text


def plain_text(table: Table, key: str, required: bool = False) -> str:
    """Text that is shown as it stands."""
    text = " ".join((table.text(key) if required else table.text(key, "")).split())
    if required and not text:
        raise table.error(key, "is empty. Write a few words.")
    if placeholders(text):
        raise table.error(key, "is plain text, in which {{ }} is not filled in. Use the name alone.")
    return text
