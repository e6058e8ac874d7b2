"""Turn the words and figures of one cell into symbols, functions, units and numbers."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from grader.parsing.attempt import Attempt, Doubt
from grader.parsing.errors import MAX_DECIMAL_EXPONENT, MAX_DIGITS, LimitError
from grader.parsing.tokens import Sort, Token, sign
from grader.parsing.tree import Constant, Name, Number

_FIGURES = re.compile(r"([0-9]*)(\.[0-9]*)?(?:`[0-9.]*)?(?:(?:[eE]|\*\^)([+-]?)0*([0-9]+))?")


@lru_cache(maxsize=20_000)
def number(text: str) -> Number:
    found = _FIGURES.fullmatch(text)
    if len(text) > MAX_DIGITS or not found:
        raise LimitError(f"A number is past the limit of {MAX_DIGITS} digits. Round it.")
    units, decimals, direction, exponent = found.groups("")
    if int(exponent or 0) > MAX_DECIMAL_EXPONENT:
        raise LimitError(f"A number's exponent is past the limit of {MAX_DECIMAL_EXPONENT:,}.")
    shift = int(direction + exponent or 0) - len(decimals[1:])
    digits = int(units + decimals[1:])
    value = Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift)
    suffix = f"e{direction.strip('+')}{exponent}" if exponent else ""
    return Number(value, (units or "0") + decimals + suffix)


def resolve(tokens: Sequence[Token], attempt: Attempt) -> list[Token]:
    """The same tokens with no WORD left, and an END after them."""
    out: list[Token] = []
    settled, index, count = attempt.vocabulary.settled, 0, len(tokens)
    while index < count:
        token = tokens[index]
        index += 1
        if token.sort is Sort.WORD:
            node = settled.get(token.text)
            # Only a bracket or a 10 after it can make a settled word anything else.
            if (
                node is None
                or token.text[1:] == "10"
                or (index < count and tokens[index].text in ("(", "10"))
            ):
                index += _resolve_word(tokens, index - 1, out, attempt) - 1
                continue
            token.node = node
        elif token.sort is Sort.NUMBER:
            token.node = number(token.text)
        elif token.sign == "\n":
            continue
        out.append(token)
    out.append(Token(Sort.END, "", tokens[-1].start))
    return out


def _resolve_word(tokens: Sequence[Token], index: int, out: list[Token], attempt: Attempt) -> int:
    """Append what the word at `index` stands for, and say how many tokens that used."""
    token, vocabulary = tokens[index], attempt.vocabulary
    word, used = token.text, 1
    after = tokens[index + 1] if index + 1 < len(tokens) else None
    after_number = bool(out) and out[-1].sort is Sort.NUMBER
    if after_number and word[0] in "xX" and _is_times_ten(tokens[index : index + 3]):
        out.append(sign("*", token.start))
        if vocabulary.declared(word[0]) and attempt.choose(Doubt.NAME, token.start):
            _append(Token(Sort.WORD, word[0], token.start), out, attempt)
        if len(word) > 1:
            out.append(Token(Sort.NUMBER, "10", token.start + 1))
        return 1
    if after and after.sort is Sort.WORD and len(word) == 1 and not vocabulary.declared(word):
        joined = word + after.text  # `\delta u_1` and `\mu m`, where the space only ends the command
        if vocabulary.is_spelt(joined) or (word == "μ" and vocabulary.units):
            token, used = Token(Sort.WORD, joined, token.start, token.spaced), 2
    if word == "j" and after_number and not token.spaced and not vocabulary.splits(word):
        out.append(Token(Sort.WORD, word, token.start, node=Constant("i")))
        return 1
    if word.lower() == "pi" and after and after.text == "(" and not after.inside:  # a spreadsheet's PI()
        out.append(Token(Sort.WORD, word, token.start, token.spaced, node=Constant("pi")))
        return 2
    _append(token, out, attempt)
    if len(out) > 2 and out[-2].sign == "-" and _is_hyphen(*out[-3:]):
        out[-2] = sign("*", out[-2].start)
    if after and after.text == "(" and not after.spaced and _names_its_variable(out[-1], after, attempt):
        return 2
    return used


def _append(token: Token, out: list[Token], attempt: Attempt) -> None:
    splits = attempt.vocabulary.splits(token.text)
    if not splits:
        out.append(Token(Sort.STRAY, attempt.vocabulary.complaint(token.text), token.start, token.spaced))
        return
    spaced, start = token.spaced, token.start
    for piece in splits[attempt.choose(Doubt.NAME, start, len(splits)) if len(splits) > 1 else 0]:
        out.append(Token(piece.sort, piece.text, start, spaced, (), piece.node))
        spaced, start = False, start + 1
        if piece.note:
            attempt.note(piece.note)


def _is_hyphen(before: Token, dash: Token, after: Token) -> bool:
    """As in `kN-m` and `ft-lb`."""
    return before.sort is after.sort is Sort.UNIT and not dash.spaced and not after.spaced


def _is_times_ten(tokens: Sequence[Token]) -> bool:
    texts = [token.text.lower() for token in tokens]
    return texts[:2] == ["x10", "^"] or texts == ["x", "10", "^"]


def _names_its_variable(atom: Token, group: Token, attempt: Attempt) -> bool:
    """`u(x)` is u, not u times x, where the problem also has u_x or u_xx."""
    if not isinstance(atom.node, Name) or len(group.inside) != 1 or group.inside[0].sort is not Sort.WORD:
        return False
    stem, variable = atom.node.name.partition("_")[0], group.inside[0].text
    names = {symbol.name for symbol in attempt.vocabulary.symbols}
    return f"{stem}_{variable}{variable}" in names and not attempt.choose(Doubt.LAYOUT, group.start)
