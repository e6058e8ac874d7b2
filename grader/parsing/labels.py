"""What labels say about a vector's entries: where each begins, and in what order they stand."""

import re
from collections.abc import Sequence
from functools import lru_cache

from grader.parsing.errors import LimitError
from grader.parsing.lines import CONDITIONS, condition, refuse_conditions
from grader.parsing.tokens import Cell, Sort, Token, has_sign, sign, split_at, tokenise
from grader.parsing.vocabulary import ascii_name

LABEL_SIGNS = ("=", "=>", ":")
REORDERED = "The entries were put in the order of their labels."
# a2, a_{2}, a(2), u(0.7), N_2(x)
_NUMBERED = re.compile(r"([^0-9]+?)_?[({\[]?([0-9]{0,4}\.?[0-9]{1,4})\}?(?:\([^0-9]+)?")
_MATHS = re.compile(r"\$([^$]+)\$")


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
    if not is_name(members[0]):
        return "", members[-1]
    # In `x = 0.5: 1.47` the label is the place.
    is_place = len(members) == 3 and len(members[1]) == 1 and cell[-len(members[2]) - 1].sign == ":"
    return spelling([*members[0], *members[1]] if is_place else members[0]), members[-1]


def each_labelled(cell: Cell) -> list[tuple[str, Cell]]:
    """`a1 = a2 = 5` as two entries."""
    *names, value = split_at(cell, "=")
    if not names or not all(map(is_name, names)):
        return [labelled(cell)]
    return [(spelling(name), value) for name in names]


def is_name(tokens: Cell) -> bool:
    return (
        0 < len(tokens) <= 2 and tokens[0].sort is Sort.WORD and all(t.sort is Sort.GROUP for t in tokens[1:])
    )


def label_key(label: str) -> str:
    return re.sub(r"[\W_]|tilde|hat", "", ascii_name(label).replace(".", "point"))


@lru_cache(maxsize=1024)
def names_asked(prompt: str, size: int) -> tuple[str, ...]:
    """The names of a vector's entries, where its prompt lists them once, as in `$[v_1, M_2]$`."""
    try:
        lists = {tuple(map(label_key, names_listed(tokenise(maths)))) for maths in _MATHS.findall(prompt)}
    except LimitError:
        return ()
    fitting = [names for names in lists if len(set(names)) == len(names) == size]
    return fitting[0] if len(fitting) == 1 else ()


def order_of(labels: Sequence[str], asked: Sequence[str]) -> list[int] | None:
    """The entries in the order asked for, or else in that of their numbers, if they do not stand so."""
    if len(labels) < 2 or not all(labels):
        return None
    keys = list(map(label_key, labels))
    order = list(map(keys.index, asked)) if sorted(keys) == sorted(asked) else _by_number(labels)
    return None if order == sorted(order) else order


def _by_number(labels: Sequence[str]) -> list[int]:
    """Each name keeps its places: `v2, θ2, v1, θ1` becomes `v1, θ1, v2, θ2`."""
    found = [match for label in labels if (match := _NUMBERED.fullmatch(label))]
    if len(found) < len(labels):
        return []
    rising = sorted(range(len(found)), key=lambda index: float(found[index][2]))
    waiting = {match[1]: iter([n for n in rising if found[n][1] == match[1]]) for match in found}
    return [next(waiting[match[1]]) for match in found]


def names_listed(member: Cell) -> list[str]:
    """The labels in the left side of `(a2, a1) = (5, 3)`, with or without its brackets."""
    cells = split_at(member[0].inside if len(member) == 1 else member, ",", ";", "&")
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
