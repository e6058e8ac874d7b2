"""Commas and spaces that are part of a number or a name: `47,500`, `0,76`, `47 500`, `N_i,x`."""

import re
from collections.abc import Sequence

from grader.parsing.attempt import Attempt, Doubt
from grader.parsing.tokens import Sort, Token

_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
_DECIMAL_COMMA = re.compile(rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[. '][0-9]{{3}})+),[0-9]+{_EXPONENT}")
_THOUSANDS = re.compile(rf"[1-9][0-9]{{0,2}}([, '])[0-9]{{3}}(?:\1[0-9]{{3}})*(?:\.[0-9]*)?{_EXPONENT}")


def _figures(tokens: Sequence[Token], start: int, spaces: bool) -> tuple[str, int]:
    """The run of figures and separators that begins at `start`, and where it ends."""
    text, end = tokens[start].text, start + 1
    while end < len(tokens):
        token = tokens[end]
        after = tokens[end + 1] if end + 1 < len(tokens) else token
        if token.sort is Sort.NUMBER and ((spaces and token.spaced) or token.text[0] == "."):
            text, end = text + " " * token.spaced + token.text, end + 1
        elif token.sign in (",", "'") and not token.spaced and after.sort is Sort.NUMBER and not after.spaced:
            text, end = text + token.text + after.text, end + 2
        else:
            break
    return text, end


def _meanings(text: str) -> list[str]:
    meanings = []
    if _THOUSANDS.fullmatch(text):
        meanings.append(re.sub("[, ']", "", text))
    if _DECIMAL_COMMA.fullmatch(text):
        meanings.append(re.sub("[. ']", "", text).replace(",", "."))
    return meanings


def join_commas(tokens: Sequence[Token], attempt: Attempt, spaces: bool) -> list[Token]:
    """Join what can only be one number or one declared name. With `spaces`, `47 500` is one too."""
    out: list[Token] = []
    index = 0
    while index < len(tokens):
        token, end = tokens[index], index + 1
        joined = None
        if token.sort is Sort.NUMBER:
            text, end = _figures(tokens, index, spaces)
            if end > index + 1 and (meanings := _meanings(text)):
                joined = meanings[attempt.choose(Doubt.COMMA, token.start, len(meanings))]
                attempt.note(f"{text} was read as the one number {joined}.")
        elif token.sort is Sort.WORD and (joined := _derivative(tokens[index : index + 3], attempt)):
            end = index + 3
        out += [Token(token.sort, joined, token.start, token.spaced)] if joined else tokens[index:end]
        index = end
    return out


def _derivative(tokens: Sequence[Token], attempt: Attempt) -> str | None:
    if len(tokens) < 3 or tokens[1].sign != "," or tokens[2].sort is not Sort.WORD:
        return None
    if tokens[1].spaced or tokens[2].spaced:
        return None
    word = tokens[0].text.replace("{", "").replace("}", "") + "_" + tokens[2].text
    return word if attempt.vocabulary.splits(word) else None
