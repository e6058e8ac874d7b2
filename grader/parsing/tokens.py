"""Text to tokens, with each pair of brackets gathered into one token.

Nothing but a limit is refused here: a label may hold anything, so a stray sign fails only if it is parsed.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from grader.parsing.errors import MAX_LENGTH, MAX_NESTING, too_deep, too_long
from grader.parsing.leibniz import name_derivatives
from grader.parsing.normalising import BEGIN, BINOMIAL, END, FRACTION, ROOT, normalise
from grader.parsing.tree import Node


class Sort(Enum):
    NUMBER = auto()
    WORD = auto()  # a run of letters, which the vocabulary splits into the next three
    ATOM = auto()
    FUNCTION = auto()
    UNIT = auto()
    GROUP = auto()
    SIGN = auto()
    STRAY = auto()  # its text is the complaint
    END = auto()


@dataclass(slots=True)
class Token:
    sort: Sort
    text: str  # a group's is its opening bracket
    start: int
    spaced: bool = False  # space comes before it
    inside: Sequence["Token"] = ()
    node: Node | None = None
    sign: str = ""  # the text of a SIGN, else empty, so that one comparison finds a sign


def sign(text: str, start: int, spaced: bool = False) -> Token:
    return Token(Sort.SIGN, text, start, spaced, sign=text)


_LETTER = "A-Za-zΑ-Ωα-ω"
_IN_WORD = f"[{_LETTER}0-9\u0300-\u036f]"
_PRIMES = r"""(?:\^\{'+\}|\^'|['"])"""
_TOKEN = re.compile(
    r"(?P<space>(?:[ \t\r\f\v$~`]|\.\.\.[ \r]*\n)+)?(?:"
    r"(?P<number>(?:[0-9]+(?:\.(?![*/^][^0-9+-]|\.)[0-9]*)?|\.[0-9]+)(?:(?:[eE]|`?[0-9.]*\*\^)[+-]?[0-9]+|`[0-9.]+)?)"
    r"|(?P<module>(?:np|numpy|sp|sym|sympy|math|cmath)\.(?=[A-Za-z])|%(?=pi\b|e\b|i\b))"
    r"|(?P<sign>log ?_|\*\*|\.[*/^']|\.T\b|\^\{?°\}?|\+/-|==>|=>|->|==|:=|<=>|(?<=[ ])(?:or|OR|and)(?=[ ])"
    rf"|[-+*/^=,;&|!%'°±∓:@√∛.\n{FRACTION}{BINOMIAL}{ROOT}])"
    rf"|(?P<word>[{_LETTER}](?:{_IN_WORD}|_,?{_IN_WORD}|{_PRIMES})*(?:_\{{[^{{}}\n]{{1,40}}\}})*{_PRIMES}*)"
    rf"|(?P<open>[(\[{{{BEGIN}])|(?P<close>[)\]}}{END}])|(?P<stray>\\[A-Za-z]+|#[A-Z/0]+[?!]?|.)|\Z)",
    re.DOTALL,
)
_SAME_SIGN = {
    "**": "^",
    ".^": "^",
    ".*": ".*",
    "./": "/",
    "@": "*",
    ".'": "'",
    ".T": "'",
    "==": "=",
    ":=": "=",
    "->": "=>",
    "==>": "=>",
    "<=>": "=>",
    "+/-": "±",
    "^°": "°",
    "^{°}": "°",
    "OR": "or",
    "log _": "log_",
}
_CLOSERS = {"(": ")", "[": "]", "{": "}", BEGIN: END}
_SHOWN = {BEGIN: "\\begin", END: "\\end", FRACTION: "\\frac", BINOMIAL: "\\binom", ROOT: "\\sqrt"}
_NOT_IN_A_NAME = str.maketrans({",": None, " ": None, '"': "''"})
_RAISED_PRIMES = re.compile(r"\^\{('+)\}|\^(')")


def shown(token: Token) -> str:
    return "a new line" if token.sign == "\n" else f'"{_SHOWN.get(token.text, token.text)}"'


def _complaint(text: str) -> str:
    if text in "∫∂∑":
        return f'"{text}" asks for work to be done. Carry it out, and give the result.'
    if text in "<>≤≥≠":
        return f'"{text}" makes an inequality. Give a value, a formula or an equation.'
    if text.startswith("#") and len(text) > 1:
        return f'"{text}" is a spreadsheet\'s error. Format the cell as text, and type the answer again.'
    if text.startswith("\\") and len(text) > 1:
        return (
            f'"{text}" is not a LaTeX command that can be read here. Write it in plain text, as in (a+b)/c.'
        )
    name = f'"{text}"' if text.isprintable() else f"The character U+{ord(text):04X}"
    return f"{name} has no meaning here. Remove it, or use + - * / ^ and brackets."


def _word(text: str) -> str:
    if "^" in text:
        text = _RAISED_PRIMES.sub(lambda found: found[1] or found[2], text)
    return text.translate(_NOT_IN_A_NAME)


def _abandon(outer: list[Token]) -> list[Token]:
    """Undo the last group of `outer`, whose bracket was never closed."""
    group = outer.pop()
    closer = _CLOSERS[group.text]
    complaint = f'{shown(group)} is not closed. Add "{_SHOWN.get(closer, closer)}" where it ends.'
    return [*outer, Token(Sort.STRAY, complaint, group.start, group.spaced), *group.inside]


def tokenise(original: str, declared: Callable[[str], str | None] = lambda word: None) -> list[Token]:
    if len(original) > MAX_LENGTH:
        raise too_long()
    text, origins = normalise(original)
    text = name_derivatives(text, declared)
    tokens: list[Token] = []
    enclosing: list[list[Token]] = []
    for found in _TOKEN.finditer(text):
        what = found.lastgroup
        if what is None or what == "space" or what == "module":
            continue
        piece, at = found[what], found.start(what)
        start, spaced = origins[at], at > found.start()
        if what == "sign":
            piece = _SAME_SIGN.get(piece, piece)
            tokens.append(Token(Sort.SIGN, piece, start, spaced, (), None, piece))
        elif what == "word":
            tokens.append(Token(Sort.WORD, piece if piece.isalnum() else _word(piece), start, spaced))
        elif what == "number":
            tokens.append(Token(Sort.NUMBER, piece, start, spaced))
        elif what == "open":
            if len(enclosing) == MAX_NESTING:
                raise too_deep(start)
            inside: list[Token] = []
            tokens.append(Token(Sort.GROUP, piece, start, spaced, inside))
            enclosing.append(tokens)
            tokens = inside
        elif what == "stray":
            tokens.append(Token(Sort.STRAY, _complaint(piece), start, spaced))
        elif enclosing and _CLOSERS[enclosing[-1][-1].text] == piece:
            tokens = enclosing.pop()
        else:
            complaint = f'"{_SHOWN.get(piece, piece)}" closes no bracket of its kind. Remove it, or open one.'
            tokens.append(Token(Sort.STRAY, complaint, start, spaced))
    while enclosing:
        tokens = _abandon(enclosing.pop())
    return tokens


def split_at(tokens: Sequence[Token], *signs: str) -> list[list[Token]]:
    pieces: list[list[Token]] = [[]]
    for token in tokens:
        if token.sign in signs:
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


def has_sign(tokens: Sequence[Token], *signs: str) -> bool:
    return any(token.sign in signs for token in tokens)
