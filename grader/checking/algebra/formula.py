"""A scalar tree together with all that is worth working out about it only once."""

from functools import cached_property

from grader.checking.algebra.fingerprint import PRIME, Scan, reduced
from grader.checking.algebra.floats import Sample, sample
from grader.checking.algebra.space import PROBES, Space
from grader.parsing.tree import Node


class Formula:
    def __init__(self, node: Node, space: Space) -> None:
        scan = Scan()
        self.top, self.bottom = scan.fraction(node)
        self.node = node
        self.space = space
        self.names = scan.names
        self.atoms = scan.atoms  # none in a rational formula
        self.size = scan.size
        self.has_figures = scan.has_figures

    def has_print_of(self, other: "Formula") -> bool:
        return not (self.top * other.bottom - other.top * self.bottom) % PRIME

    @property
    def is_zero(self) -> bool:
        return not self.top % PRIME

    @property
    def fingerprint(self) -> int:
        return reduced(self.top % PRIME, self.bottom)

    @cached_property
    def probe(self) -> Sample | None:
        return sample(self.node, self.space.probes[0])

    @cached_property
    def probes(self) -> list[Sample | None]:
        if not self.names:
            return [self.probe] * PROBES
        return [self.probe, *(sample(self.node, point) for point in self.space.probes[1:])]

    @cached_property
    def far(self) -> list[Sample | None]:
        return [sample(self.node, point) for point in self.space.far]
