"""A value that is given twice, the second time in brackets: `1/3 (0.333)`, `47.5 kN (47500 N)`."""

import re
from collections.abc import Iterator

_AGAIN = r" \((?:[=≈~] ?)?([-−]?[0-9][^()]{0,60})\)"
_WHOLE = re.compile(rf"\A(.{{1,200}}){_AGAIN}\Z", re.DOTALL)
_ENTRY = re.compile(rf"(?<![^\[,;=:\n])([^\[\],;=:\n]{{1,200}}){_AGAIN}(?= *(?:[\],;\n]|\Z))")


def both_statements(text: str, has_entries: bool) -> Iterator[tuple[str, str]]:
    """The answer as first stated, and as stated again. The same figure twice is a square."""
    text = text.strip()
    for pattern in (_WHOLE, _ENTRY) if has_entries else (_WHOLE,):
        pairs = pattern.findall(text) if " (" in text else []
        if pairs and all(first.strip() != again for first, again in pairs):
            yield pattern.sub(r"\1", text), pattern.sub(r" \2", text)
