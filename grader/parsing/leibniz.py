"""Read `du/dx`, `∂²u/∂x²` and their LaTeX as the symbols u_x and u_xx, where a problem has those."""

import re
from collections.abc import Callable

from grader.parsing.normalising import FRACTION

_LETTER = "[A-Za-zΑ-Ωα-ω]"
_ORDER = r"(?:\^(?P<{0}_open>[({{])?(?P<{0}>[2-4])(?({0}_open)[)}}]))?"
_DERIVATIVE = re.compile(
    rf"(?P<latex>{FRACTION} *\{{ *)?[d∂] *{_ORDER.format('above')} *"
    rf"(?P<name>{_LETTER}{{1,7}}[\u0302\u0303]?(?:_\{{\w{{1,3}}\}}|_\w{{1,3}}|[0-9])?)"
    rf"(?(latex) *\}} *\{{ *| */ *)[d∂] *(?P<variable>{_LETTER}){_ORDER.format('below')}(?(latex) *\}})"
)


def name_derivatives(text: str, declared: Callable[[str], str | None]) -> str:
    """The text keeps its length, so that positions stay true."""

    def rename(found: re.Match[str]) -> str:
        stem = found["name"].replace("\u0302", "").replace("\u0303", "")
        name = declared(f"{stem}_{found['variable'] * int(found['above'] or 1)}")
        if name is None or found["above"] != found["below"] or declared("d"):
            return found.group()
        bracketed = f"({name})".ljust(len(found.group()))
        return bracketed if len(bracketed) == len(found.group()) else name.rjust(len(found.group()))

    return _DERIVATIVE.sub(rename, text) if "d" in text or "∂" in text else text
