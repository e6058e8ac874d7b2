"""A function and its arguments as a node, with one form for the spellings that mean the same."""

from grader.parsing.errors import ParseError
from grader.parsing.spellings import ARGUMENT_COUNTS
from grader.parsing.tree import Call, Constant, Equation, Matrix, Node, Power, Product, Quotient, whole


def call(name: str, arguments: list[Node], position: int) -> Node:
    rows = [row.rows[0] for row in arguments if isinstance(row, Matrix) and len(row.rows) == 1]
    if name == "wrapper" and len(rows) == len(arguments) > 1 == len(set(map(len, rows))):  # Maxima's
        return Matrix(tuple(rows))
    fewest, most = ARGUMENT_COUNTS.get(name, (1, 1))
    if not fewest <= len(arguments) <= most:
        wanted = "one argument" if most == 1 else f"{most} arguments" + " at most" * (fewest < most)
        advice = (
            "Put the rows in one pair of square brackets."
            if name == "wrapper"
            else "Use a point for decimals."
        )
        raise ParseError(f"This function takes {wanted}. {advice}", position)
    match name:
        case "wrapper":
            return arguments[0]
        case "power":
            return Power(*arguments)
        case "rational":
            return Quotient(*arguments)
        case "eq":
            return Equation(*arguments)
        case "transpose" if isinstance(arguments[0], Matrix):
            return Matrix(tuple(zip(*arguments[0].rows, strict=True)))
        case "root":
            return Power(arguments[0], Quotient(whole(1), arguments[1]))
        case "cbrt":
            return Power(arguments[0], Quotient(whole(1), whole(3)))
        case "radians":
            return Quotient(Product((arguments[0], Constant("pi"))), whole(180))
        case "degrees":
            return Quotient(Product((arguments[0], whole(180))), Constant("pi"))
        case "log10" | "log2":
            return Call("log", (arguments[0], whole(int(name[3:]))))
    return Call(name, tuple(arguments))
