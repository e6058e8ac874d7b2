"""Read a hand-written TOML file through typed fields whose errors name the file, line and field.

settings = read_toml(path)
settings.allow("id", "late")
per_day = settings.table("late").number("per_day", 0.0, least=0, most=1)
"""

import math
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum
from pathlib import Path
from typing import Any, Self, TypeVar

from grader.model.errors import GraderError
from grader.storage.toml_source import Address, line_of, read_text, unfinished_line


class _Required(Enum):
    FIELD = 0


_REQUIRED = _Required.FIELD
_Default = TypeVar("_Default")
_Option = TypeVar("_Option", bound=StrEnum)

# In double quotes TOML reads the start of \frac, \beta, \rho, \theta or \nu as a control character.
_EATEN_BACKSLASH = re.compile(r"\\[bfrtn][A-Za-z]*")
_CONTROL = {"b": "\b", "f": "\f", "r": "\r", "t": "\t", "n": "\n"}
_TEX_AFTER_N = {"u", "abla", "e", "eq", "ot", "eg"}
_SINGLE_QUOTES = "Put text that holds a backslash in single quotes: '...'."


class TomlError(GraderError):
    """`row` is a line of the file."""

    def __str__(self) -> str:
        place = self.file if self.row is None else f"{self.file}, line {self.row}"
        return f"{place}: {self.message}"


class _Decimal(float):
    """A float that remembers its digits."""

    digits: str

    def __new__(cls, digits: str) -> Self:
        number = super().__new__(cls, digits)
        number.digits = str(digits).replace("_", "")
        return number


def nearest(word: str, known: Iterable[str]) -> str:
    """The remedy for a word that is none of those known, as a sentence."""
    from difflib import get_close_matches

    spellings = {option.lower(): option for option in known}
    if close := get_close_matches(word.lower(), spellings, n=1):
        return f'Did you mean "{spellings[close[0]]}"?'
    return f"Use one of: {', '.join(spellings.values())}." if spellings else "Remove it."


def _described(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f"the text {value[:40]!r}"
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a table"
    return str(value)


@dataclass(frozen=True, slots=True)
class Table:
    """One table of a file. A field is required unless its getter is given a default."""

    data: Mapping[str, Any]
    file: str
    source: str
    address: Address = ()

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def __iter__(self) -> Iterator[str]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def error(self, key: str | None, message: str) -> TomlError:
        """An error about one field, or with no key about the whole table."""
        address = self.address if key is None else (*self.address, key)
        field = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in address)
        line = line_of(self.source, address) or line_of(self.source, self.address)
        return TomlError(f"{field[1:]}: {message}" if field else message, self.file, line)

    def allow(self, *keys: str) -> None:
        """Refuse any other key."""
        for key in self.data:
            if key not in keys:
                raise self.error(key, f"unknown key. {nearest(key, keys)}")

    def check_format(self, newest: int) -> None:
        """Refuse a file from a later release. Call it before `allow`: a later format may have new keys."""
        if (found := self.integer("format", 1, least=1)) > newest:
            raise self.error(
                "format",
                f"this file has format {found}, and this grader reads up to {newest}. Upgrade the grader.",
            )

    def _absent(self, key: str, default: _Default | _Required) -> _Default:
        if isinstance(default, _Required):
            raise self.error(key, f"missing. Add a line `{key} = ...`.")
        return default

    def _wrong_type(self, key: str, wanted: str, value: object) -> TomlError:
        return self.error(key, f"must be {wanted}, not {_described(value)}.")

    def _as_text(self, key: str, value: object, numbers: bool) -> str:
        if numbers and isinstance(value, int | _Decimal) and not isinstance(value, bool):
            return value.digits if isinstance(value, _Decimal) else str(value)
        if not isinstance(value, str):
            raise self._wrong_type(key, "text in quotes", value)
        if not value.isprintable():
            self._refuse_eaten_backslash(key, value)
        return value

    def _refuse_eaten_backslash(self, key: str, value: str) -> None:
        for command in set(_EATEN_BACKSLASH.findall(self.source)):
            letter, rest = command[1], command[2:]
            meant_as_escape = not rest or (letter == "n" and rest not in _TEX_AFTER_N)
            eaten = re.compile(rf"{_CONTROL[letter]}{rest}(?![A-Za-z])")
            if not meant_as_escape and len(eaten.findall(value)) > len(eaten.findall(self.source)):
                raise self.error(key, f"double quotes lose the backslash of {command}. {_SINGLE_QUOTES}")

    def text(
        self, key: str, default: _Default | _Required = _REQUIRED, *, numbers: bool = False
    ) -> str | _Default:
        """With `numbers`, a bare number is taken too, with the digits that were written."""
        if key not in self.data:
            return self._absent(key, default)
        return self._as_text(key, self.data[key], numbers)

    def texts(self, key: str, *, numbers: bool = False) -> tuple[str, ...]:
        """A list of text, empty if absent. One text alone is a list of one."""
        value = self.data.get(key, [])
        items = value if isinstance(value, list) else [value]
        return tuple(self._as_text(key, item, numbers) for item in items)

    def number(
        self,
        key: str,
        default: _Default | _Required = _REQUIRED,
        *,
        least: float = -math.inf,
        most: float = math.inf,
    ) -> float | _Default:
        if key not in self.data:
            return self._absent(key, default)
        value = self.data[key]
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
            raise self._wrong_type(key, "a number without quotes", value)
        if not least <= value <= most:
            bounds = f"from {least:g} to {most:g}" if most < math.inf else f"at least {least:g}"
            raise self._wrong_type(key, bounds, value)
        return float(value)

    def integer(
        self,
        key: str,
        default: _Default | _Required = _REQUIRED,
        *,
        least: float = -math.inf,
        most: float = math.inf,
    ) -> int | _Default:
        if key not in self.data:
            return self._absent(key, default)
        value: float = self.number(key, least=least, most=most)
        if not value.is_integer():
            raise self._wrong_type(key, "a whole number", value)
        return int(self.data[key])

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.data.get(key, default)
        if not isinstance(value, bool):
            raise self._wrong_type(key, "true or false, without quotes", value)
        return value

    def _as_option(self, key: str, word: str, options: type[_Option]) -> _Option:
        try:
            return options(word.strip().lower())
        except ValueError:
            known = [option.value for option in options]
            raise self.error(key, f'"{word}" is not allowed here. {nearest(word, known)}') from None

    def option(
        self, key: str, options: type[_Option], default: _Default | _Required = _REQUIRED
    ) -> _Option | _Default:
        """One member of a StrEnum."""
        if key not in self.data:
            return self._absent(key, default)
        return self._as_option(key, self.text(key), options)

    def options(self, key: str, options: type[_Option]) -> tuple[_Option, ...]:
        return tuple(self._as_option(key, word, options) for word in self.texts(key))

    def table(self, key: str) -> "Table":
        """The table under `key`, empty if absent."""
        value = self.data.get(key, {})
        if not isinstance(value, dict):
            raise self._wrong_type(key, "a table, such as { key = value }", value)
        return Table(value, self.file, self.source, (*self.address, key))

    def tables(self, key: str) -> "tuple[Table, ...]":
        """A list of tables, empty if absent. One table alone is a list of one."""
        value = self.data.get(key, [])
        if isinstance(value, dict):
            return (self.table(key),)
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            raise self._wrong_type(key, "a list of tables, such as [{ key = value }]", value)
        return tuple(
            Table(item, self.file, self.source, (*self.address, key, index))
            for index, item in enumerate(value)
        )


def _syntax_remedy(cause: str, line: str) -> str:
    if re.search(r"=\s*[\[{]?\s*[“”‘’„]", line) or re.search(r"[”’]\s*[\]}]?\s*$", line):
        return "Change the curly quotes to straight ones."
    if re.search(r"[\u00a0\u2000-\u200b\u202f]", line):
        return "The line holds a special space, as pasted from a page. Type its spaces again."
    if "\\" in line and re.search("escape|hex|Unicode", cause, re.IGNORECASE):
        return _SINGLE_QUOTES
    if re.search("overwrite|twice|Duplicate", cause):
        return "This name is given twice. Remove or rename one."
    if re.search("Unterminated|Unclosed|Expected \"'", cause):
        return "Close the quotes or the bracket that this field opens."
    if re.search(r"=\s*'(?!'').*'.*'", line):
        return "Put text that holds an apostrophe between three quotes: '''...'''."
    return "Write `key = value`, with text in quotes, true or false in lower case, and every bracket closed."


def parse_toml(source: str, file: str) -> Table:
    try:
        return Table(tomllib.loads(source, parse_float=_Decimal), file, source)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        lines = source.rstrip("\n").split("\n")
        found = re.match(r"line (\d+)", place)
        line = min(int(found[1]), len(lines)) if found else min(unfinished_line(source), len(lines))
        remedy = _syntax_remedy(cause, lines[line - 1])
        raise TomlError(f"not valid TOML ({cause}). {remedy}", file, line) from None
    except (RecursionError, ValueError):
        raise TomlError("a value is too long or too deeply nested. Simplify it.", file) from None


def read_toml(path: Path) -> Table:
    return parse_toml(read_text(path), str(path))
