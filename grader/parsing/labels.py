"""What labels say about a vector's entries: where each begins, and in what order they stand."""

import re
from collections.abc import Sequence

from grader.parsing.lines import CONDITIONS, condition, refuse_conditions
from grader.parsing.tokens import Cell, Sort, Token, has_sign, sign, split_at

LABEL_SIGNS = ("=", "=>", ":")
REORDERED = "The entries were put in the order of their labels."
# a2, a_{2}, a(2), u(0.7), N_2(x)
_NUMBERED = re.compile(r"([^0-9]+?)_?[({\[]?([0-9]{0,4}\.?[0-9]{1,4})\}?(?:\([^0-9]+)?")


def spelling(tokens: Cell) -> str:
    return "".join(token.text + spelling(token.inside) for token in tokens)


def labelled(cell: Cell) -> tuple[str, Cell]:
    """An entry's label, and the last member, which is its value."""
    if len(cell) == 1 or not has_sign(cell, *LABEL_SIGNS):
        return "", cell
    members = split_at(cell, *LABEL_SIGNS)
    refuse_conditions(members)
    if len(members) == 2 and len(members[0]) == 2 and members[0][0].text.lower() in CONDITIONS:
        raise condition(members[0][0])
    return spelling(members[0]) if is_name(members[0]) else "", members[-1]


def is_name(tokens: Cell) -> bool:
    return (
        0 < len(tokens) <= 2 and tokens[0].sort is Sort.WORD and all(t.sort is Sort.GROUP for t in tokens[1:])
    )


def order_of(labels: Sequence[str]) -> list[int] | None:
    """The entries in rising order, if their labels number one name and do not rise: `a2 = 5, a1 = 3`."""
    found = [match for label in labels if label and (match := _NUMBERED.fullmatch(label))]
    if len(found) < len(labels) or len({match[1] for match in found}) > 1:
        return None
    order = sorted(range(len(found)), key=lambda index: float(found[index][2]))
    return None if order == sorted(order) else order


def names_listed(member: Cell) -> list[str]:
    """The labels in the left side of `(a2, a1) = (5, 3)`."""
    cells = split_at(member[0].inside, ",", ";", "&") if len(member) == 1 else []
    return [spelling(cell) for cell in cells] if all(map(is_name, cells)) else []


def with_commas(line: Cell) -> list[Token] | None:
    """`a1 = 3  a2 = 5` with a comma before each later label, if it is such a list."""
    first, *members, last = split_at(line, "=") if has_sign(line, "=") else ([], [])
    tokens = list(first)
    for member in members:
        cut = len(member) - (2 if is_name(member[-2:]) else 1)
        tokens.append(sign("=", line[0].start))
        if (
            cut > 0
            and member[cut].sort is Sort.WORD
            and member[cut].spaced
            and member[cut - 1].sign in ("", "%")
        ):
            member = [*member[:cut], sign(",", member[cut].start), *member[cut:]]
        tokens += member
    return [*tokens, sign("=", line[-1].start), *last] if has_sign(tokens, ",") else None
