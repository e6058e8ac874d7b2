"""A tree as plain text that the parser reads back in one way only."""

from grader.parsing.tree import (
    Call,
    Constant,
    Equation,
    Matrix,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    SetOf,
    Sum,
)

_LOOSE = (Sum, Negation, Equation, Quantity)
_NOT_ATOMS = (*_LOOSE, Product, Quotient, Power)


def plain(node: Node, taken: frozenset[str] = frozenset()) -> str:
    """`taken` holds the problem's names, which hide the constants `e` and `i`."""

    def show(node: Node, bracket: tuple[type, ...] = ()) -> str:
        text = bare(node)
        is_fraction = isinstance(node, Number) and not node.text and not text.isdigit()
        return f"({text})" if isinstance(node, bracket) or (bracket and is_fraction) else text

    def listed(nodes: tuple[Node, ...]) -> str:
        return ", ".join([bare(node) for node in nodes])

    def bare(node: Node) -> str:
        match node:
            case Name(name):
                return name
            case Number(value, text):
                return text or str(value)
            case Product(factors):
                rest = [show(factor, (*_LOOSE, Quotient)) for factor in factors[1:]]
                return "*".join([show(factors[0], _LOOSE), *rest])
            case Quotient(above, below):
                return f"{show(above, _LOOSE)}/{show(below, (*_LOOSE, Product, Quotient))}"
            case Power(base, exponent):
                return f"{show(base, _NOT_ATOMS)}^{show(exponent, _NOT_ATOMS)}"
            case Negation(operand):
                return "-" + show(operand, _LOOSE)
            case Sum(terms):
                texts = [show(term, (Sum, Equation)) for term in terms]
                return texts[0] + "".join([f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in texts[1:]])
            case Matrix(rows):
                inner = ", ".join([f"[{listed(row)}]" for row in rows])
                return inner if len(rows) == 1 else f"[{inner}]"
            case Constant(name):
                return name if name not in taken else {"e": "exp(1)", "i": "sqrt(-1)", "pi": "acos(-1)"}[name]
            case Call("entry", (part, *indices)):
                return f"{bare(part)}[{listed(tuple(indices))}]"
            case Call(function, arguments):
                return f"{function}({listed(arguments)})"
            case SetOf(members):
                return f"{{{listed(members)}}}"
            case Equation(left, right):
                return f"{bare(left)} = {bare(right)}"
            case Quantity(value, unit):
                number = show(value, (Sum, Equation, Quantity, Quotient))
                return f"{number}%" if unit == "%" else f"{number} {unit}".replace(" 1/", "/")

    return bare(node)
