"""The order in which a prompt asks for a vector's entries, and that in which labels give them."""

import re
from collections.abc import Sequence
from functools import lru_cache

from grader.parsing.attempt import Attempt, Wanted
from grader.parsing.errors import LimitError
from grader.parsing.labels import names_listed
from grader.parsing.quantities import gather_units, unit_after_all
from grader.parsing.tokens import tokenise
from grader.parsing.tree import Matrix, Node, children, walk, with_replaced
from grader.parsing.vocabulary import ascii_name

# a2, a_{2}, a(2), u(0.7), N_2(x)
_NUMBERED = re.compile(r"([^0-9]+?)_?[({\[]?([0-9]{0,4}\.?[0-9]{1,4})\}?(?:\([^0-9]+)?")
_BETWEEN_NAMES = re.compile(r"\$(?:, | and |, and )\$")
_MATHS = re.compile(r"\$([^$]+)\$")
_ORDERED_LIST = re.compile(r"\[([^\[\]]+)\]|([^.:;?\[\]]+?)[, (]+(?:in (?:that|this) order|respectively)")
_BETWEEN_PHRASES = re.compile(r",? and |, (?:then )?")
_WORD = re.compile(r"[A-Z]?[a-z]{3,}|[A-Z]{4,}")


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


@lru_cache(maxsize=1024)
def phrases_asked(prompt: str, size: int) -> tuple[frozenset[str], ...]:
    """Each entry's words, where the prompt says `[left end, right end]` or `… and …, in that order`."""
    prose = " ".join(_MATHS.sub(" ", prompt).split())
    lists = [_BETWEEN_PHRASES.split(found[1] or found[2]) for found in _ORDERED_LIST.finditer(prose)]
    fitting = [phrases[-size:] for phrases in lists if len(phrases) >= size]
    return tuple(map(_words_of, fitting[0])) if len(fitting) == 1 else ()


def _words_of(text: str) -> frozenset[str]:
    return frozenset(word.lower().removesuffix("s") for word in _WORD.findall(text)) - {"the"}


def in_order(node: Node, labels: Sequence[str], attempt: Attempt) -> Node:
    """The node's one vector in the order asked for, or else in that of its labels' numbers."""
    order = _order_of(labels, attempt.wanted) if len(labels) > 1 and all(labels) else []
    if order == sorted(order):
        return node
    if attempt.has_units:  # a unit after the last entry is for all, wherever that entry goes
        node = unit_after_all(gather_units(node))
    vectors = [inner for inner in walk(node) if isinstance(inner, Matrix)]
    if len(vectors) != 1 or len(entries := children(vectors[0])) != len(order):
        return node
    attempt.note("The entries were put in the order of their labels.")
    column = Matrix(tuple((entries[index],) for index in order))
    return with_replaced(node, {id(vectors[0]): column})


def _order_of(labels: Sequence[str], asked: Wanted) -> list[int]:
    for case in (str, str.lower):
        keys, wanted = [case(label_key(label)) for label in labels], list(map(case, asked.entry_names))
        if sorted(keys) == sorted(set(wanted)):
            return list(map(keys.index, wanted))
    return _by_words(labels, asked.entry_phrases) or _by_number(labels)


def _by_words(labels: Sequence[str], phrases: Sequence[frozenset[str]]) -> list[int]:
    """Only if each phrase is told from the others by the words of just one label."""
    words = list(map(_words_of, labels))
    order = []
    for place, phrase in enumerate(phrases):
        own = phrase.difference(*phrases[:place], *phrases[place + 1 :], frozenset.intersection(*words))
        named_by = [index for index, label in enumerate(words) if label & own]
        if len(named_by) != 1:
            return []
        order += named_by
    return order if sorted(order) == list(range(len(labels))) else []


def _by_number(labels: Sequence[str]) -> list[int]:
    """Each name keeps its places: `v2, θ2, v1, θ1` becomes `v1, θ1, v2, θ2`."""
    found = [match for label in labels if (match := _NUMBERED.fullmatch(label))]
    if len(found) < len(labels):
        return []
    rising = sorted(range(len(found)), key=lambda index: float(found[index][2]))
    waiting = {match[1]: iter([n for n in rising if found[n][1] == match[1]]) for match in found}
    return [next(waiting[match[1]]) for match in found]
