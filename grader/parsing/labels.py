"""The labels of a vector's entries: where each begins, and what it names."""

from dataclasses import replace

from grader.parsing.lines import CONDITIONS, condition, refuse_conditions
from grader.parsing.tokens import Cell, Sort, Token, has_sign, sign, split_at

LABEL_SIGNS = ("=", "=>", ":")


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


def wording(label: Cell) -> str:
    """A name, or a phrase such as `left end` or `node 2`; nothing if the label is working."""
    words = label[:-1] if len(label) > 1 and label[-1].sort is Sort.NUMBER else label
    is_phrase = all(token.sort is Sort.WORD for token in words)
    return " ".join(token.text for token in label) if is_phrase else name_of(label)


def is_name(tokens: Cell) -> bool:
    return (
        0 < len(tokens) <= 2 and tokens[0].sort is Sort.WORD and all(t.sort is Sort.GROUP for t in tokens[1:])
    )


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
