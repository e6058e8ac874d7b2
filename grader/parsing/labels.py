"""What labels say about a vector's entries: where each begins, and in what order they stand."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from grader.parsing.attempt import Attempt
from grader.parsing.errors import LimitError
from grader.parsing.lines import CONDITIONS, condition, refuse_conditions
from grader.parsing.quantities import gather_units, unit_after_all
from grader.parsing.tokens import Cell, Sort, Token, has_sign, sign, split_at, tokenise
from grader.parsing.tree import Matrix, Node, children, map_children, walk
from grader.parsing.vocabulary import ascii_name

LABEL_SIGNS = ("=", "=>", ":")
# a2, a_{2}, a(2), u(0.7), N_2(x)
_NUMBERED = re.compile(r"([^0-9]+?)_?[({\[]?([0-9]{0,4}\.?[0-9]{1,4})\}?(?:\([^0-9]+)?")
_BETWEEN_NAMES = re.compile(r"\$(?:, | and |, and )\$")
_MATHS = re.compile(r"\$([^$]+)\$")


def spelling(tokens: Cell) -> str:
    return "".join(token.text + spelling(token.inside) for token in tokens)


def labelled(cell: Cell) -> tuple[Cell, Cell]:
    """An entry's label, and the last member, which is its value."""
    if len(cell) == 1 or not has_sign(cell, *LABEL_SIGNS):
        return (), cell
    members = split_at(cell, *LABEL_SIGNS)
    refuse_conditions(members)
    if len(members) == 2 and len(members[0]) == 2 and members[0][0].text.lower() in CONDITIONS:
        raise condition(members[0][0])
    label = members[0]
    if len(label) == 2 and label[1].sort is Sort.WORD and label[1].text.endswith("'"):  # a key in quotes
        label = [replace(label[1], text=label[1].text.rstrip("'"))]
    # In `x = 0.5: 1.47` the label is the place.
    if len(members) == 3 and is_name(label) and cell[-len(members[2]) - 1].sign == ":":
        label = [*label, Token(Sort.GROUP, "(", label[0].start, inside=members[1])]
    return label, members[-1]


def each_labelled(cell: Cell) -> list[tuple[Cell, Cell]]:
    """`a1 = a2 = 5` as two entries."""
    *names, value = split_at(cell, "=")
    return [(name, value) for name in names] if names and all(map(is_name, names)) else [labelled(cell)]


def name_of(label: Cell) -> str:
    return spelling(label) if is_name(label) else ""


def is_name(tokens: Cell) -> bool:
    return (
        0 < len(tokens) <= 2 and tokens[0].sort is Sort.WORD and all(t.sort is Sort.GROUP for t in tokens[1:])
    )


def label_key(label: str) -> str:
    return re.sub(r"[^A-Za-z0-9.']|tilde|hat", "", ascii_name(label))


@lru_cache(maxsize=1024)
def names_asked(prompt: str, size: int) -> tuple[str, ...]:
    """The names of a vector's entries, where its prompt lists them once: `$[v_1, M_2]$`, or `$v$ and $M$`."""
    try:
        listed = (names_listed(tokenise(maths)) for maths in _MATHS.findall(_BETWEEN_NAMES.sub(",", prompt)))
        lists = {tuple(map(label_key, names)) for names in listed}
    except LimitError:
        return ()
    fitting = [names for names in lists if len(set(names)) == len(names) == size]
    return fitting[0] if len(fitting) == 1 else ()


def in_order(node: Node, labels: Sequence[str], attempt: Attempt) -> Node:
    """The node's one vector in the order asked for, or else in that of its labels' numbers."""
    order = _order_of(labels, attempt.wanted.entry_names) if len(labels) > 1 and all(labels) else []
    if order == sorted(order):
        return node
    if attempt.has_units:  # a unit after the last entry is for all, wherever that entry goes
        node = unit_after_all(gather_units(node))
    vectors = [inner for inner in walk(node) if isinstance(inner, Matrix)]
    if len(vectors) != 1 or len(entries := children(vectors[0])) != len(order):
        return node
    attempt.note("The entries were put in the order of their labels.")
    column = Matrix(tuple((entries[index],) for index in order))

    def swapped(inner: Node) -> Node:
        return column if inner is vectors[0] else map_children(inner, swapped)

    return swapped(node)


def _order_of(labels: Sequence[str], asked: Sequence[str]) -> list[int]:
    for case in (str, str.lower):
        keys, wanted = [case(label_key(label)) for label in labels], list(map(case, asked))
        if sorted(keys) == sorted(set(wanted)):
            return list(map(keys.index, wanted))
    return _by_number(labels)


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
