"""The two problems that are all choices have no derivation, so their mechanics is checked here."""

import re

import numpy as np
import pytest

from grader.bank import open_bank

MIRRORS = {
    "$x = 0$": lambda x, y: (-x, y),
    "$y = 0$": lambda x, y: (x, -y),
    "$y = x$": lambda x, y: (y, x),
    "$y = -x$": lambda x, y: (-y, -x),
}
PLATE_PARTS = [part for part in open_bank()["symmetry-lines"].parts if part.select_all]


def pair(text):
    """A force in units of P, or a point in units of a."""
    return tuple(int(re.sub("[Pa]", "1", term.replace("2a", "2"))) for term in text.split(","))


@pytest.mark.parametrize("part", PLATE_PARTS, ids=lambda part: part.id)
def test_mirroring_the_stated_forces_gives_the_listed_lines(part):
    stated = re.findall(r"\$\((.*?)\)\$ at \$\((.*?)\)\$", part.prompt)
    forces = {pair(point): pair(force) for force, point in stated}
    assert len(forces) == 4
    assert (
        np.sum([(Fx, Fy, x * Fy - y * Fx) for (x, y), (Fx, Fy) in forces.items()], axis=0).tolist() == [0] * 3
    )

    half_width = 2 if "rectangle" in part.prompt else 1
    corners = {(x, y) for x in (-half_width, half_width) for y in (-1, 1)}
    sign = -1 if "antisymmetry" in part.prompt else 1

    def holds(mirror):
        image = {mirror(*point): mirror(sign * Fx, sign * Fy) for point, (Fx, Fy) in forces.items()}
        return {mirror(*corner) for corner in corners} == corners and image == forces

    assert ",".join(letter for letter, line in part.options if holds(MIRRORS[line])) == part.answer


def singularity(option):
    """The s of a stress r^-s in a free wedge, from the first root below 1 of sin λβ + λ sin β (Williams)."""
    beta = np.radians(int(re.search(r"\d+", option)[0]))
    exponents = np.linspace(0.01, 0.999, 10_000)
    past_root = exponents[np.sin(exponents * beta) + exponents * np.sin(beta) < 0]
    return 1 - past_root[0] if past_root.size else 0


def test_the_singular_corners_are_those_of_the_wedge_equation():
    part = open_bank()["mesh-refinement"].part("singular_angles")
    assert ",".join(letter for letter, angle in part.options if singularity(angle) > 0) == part.answer


def test_the_strongest_corner_and_the_quoted_exponents():
    part = open_bank()["mesh-refinement"].part("strongest_singularity")
    exponents = {letter: singularity(angle) for letter, angle in part.options}
    assert max(exponents, key=exponents.get) == part.answer
    quoted = [float(figure) for figure in re.findall(r"0\.\d+", part.solution)]
    assert quoted == pytest.approx(list(exponents.values()), abs=6e-4)
