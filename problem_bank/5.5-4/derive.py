from sympy import Expr, Matrix, symbols

from grader.toolkit import gradient, integral, linear_triangle, triangle


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for ∇·∇ψ + A ψ,x + B ψ,y + C = 0."""
    a = symbols("a", positive=True)
    x, y, A, B, C, l, m, N_i = symbols("x y A B C l m N_i", real=True)

    def grad(prefix: str) -> Matrix:
        return Matrix(symbols(f"{prefix}x {prefix}y", real=True))

    def weighted(W: Expr, grad_W: Matrix, grad_psi: Matrix) -> Expr:
        """The area integrand of W times the equation, once the divergence theorem has moved one ∇ to W."""
        return -grad_W.dot(grad_psi) + W * (grad_psi.dot([A, B]) + C)

    # The equation reads r - k ψ = 0: ψ = 0 leaves the load, and ψ = Nⱼ with no load gives column j.
    r_i = weighted(N_i, grad("N_i"), Matrix([0, 0]))
    k_ij = r_i - weighted(N_i, grad("N_i"), grad("N_j"))

    corners = [(0, 0), (a, 0), (0, a)]
    N, area = linear_triangle((x, y), corners), triangle((x, y), corners)
    dN = gradient(N, x, y)
    k = -integral(Matrix(3, 3, lambda i, j: weighted(N[i], dN[:, i], dN[:, j]).subs(C, 0)), area)
    k_second_order = k.subs({A: 0, B: 0})
    return {
        "boundary_integrand": N_i * grad("psi_").dot([l, m]),
        "k_integrand": k_ij.expand(),
        "r_integrand": r_i,
        "k_second_order": k_second_order,
        "k_first_order": (k - k_second_order).expand(),
        "k_triangle": k,
        "r_triangle": integral(Matrix([r_i.subs(N_i, weight) for weight in N]), area),
    }
