"""How long the costliest answers that we know of take to be refused or marked."""

import gc
import time

from grader import compare
from grader.parsing.errors import MAX_LENGTH, MAX_SIDE


def _filled(piece: str, start: str = "x") -> str:
    return start + piece * ((MAX_LENGTH - len(start)) // len(piece))


def _matrix(entry: str, side: int = MAX_SIDE) -> str:
    rows = (",".join(entry.format(row * side + column + 1) for column in range(side)) for row in range(side))
    return f"[{';'.join(rows)}]"


_DECIMALS = "+".join(f"0.333x^{power}" for power in range(40))
# name: (answer, reference)
COSTLY = {
    "too long": ("x+" * 50_000 + "x", "x"),
    "too deep": ("(" * 4000 + "x" + ")" * 4000, "x"),
    "tower of powers": ("9^9^9^9", "x"),
    "tower of exponentials": ("exp(exp(exp(99)))", "x"),
    "chain of slashes": (_filled("/x"), "x"),
    "too many entries": (_matrix("{}", 40), "[1, 2]"),
    "longest sum": (_filled("+x-x"), "x"),
    "longest word": ("xy" * (MAX_LENGTH // 2), "x*y"),
    "many doubtful slashes": (_filled("+x/xy"), "x*y"),
    "many identities": (_filled("+sin(x)^2+cos(x)^2-1"), "x"),
    "complex powers": ("x" + "+(x+i)^(y+i)-(i+x)^(i+y)" * 40, "x+0*y"),
    "huge rationals": (_filled("+1/7^999", "1"), "1"),
    "factorials": ("x" + "+(x+999)!/(x+998)!-x-999" * 12, "x"),
    "forty decimals": (_DECIMALS, "(" + "+".join(f"x^{power}" for power in range(40)) + ")/3"),
    "largest matrix, wrong": (_matrix("{}x+1"), _matrix("{}*x+2")),
    "largest matrix, rounded": (_matrix("{}.001x"), _matrix("{}*x")),
    "matrix products": (_matrix("{}", 14) * 12, _matrix("{}", 14)),
    "long working": (_filled("\n=x+1-1"), "x"),
    "long equation working": ("x^3=8\nx=2\n" * 800, "x=2"),
}


def report_limits() -> None:
    print("Costly answers, CPU time")
    compare(answer="0.333sin(x)", reference="sin(x)/3")  # load what is loaded on first use
    for name, (answer, reference) in COSTLY.items():
        compare(answer="1", reference=reference)
        gc.collect()  # or a sweep of what earlier sections left would be charged to this answer
        start = time.process_time()
        verdict = compare(answer=answer, reference=reference)
        outcome = "refused" if "limit" in verdict.message else verdict.status
        print(f"  {name:<26}{(time.process_time() - start) * 1000:>5.0f} ms  {outcome}")
