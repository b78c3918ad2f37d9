"""Finds J of each outline with sectionproperties, and prints its name, J in mm⁴ and the solving time.

Each mesh is the cheapest known to give J to 1e-4, and is graded into the inside corners. The time leaves out
imports and compilation.
"""

import cmath
import math
import statistics
import time

from sectionproperties.analysis import Section, fea
from sectionproperties.pre import Geometry
from shapely import Polygon

Ring = list[complex]


def keyway() -> Ring:
    """Draw the arc as 64 chords, set out just far enough to enclose its true area."""
    lip = 24j - 7
    turn = (math.tau - 2 * math.asin(7 / 25)) / 64
    inner, outer, wanted = 62 * math.sin(turn), 25 * math.sin(turn), 25**2 * 64 * turn
    radius = (math.sqrt(outer**2 + inner * wanted) - outer) / inner
    arc = [cmath.rect(radius, cmath.phase(lip) + turn * step) for step in range(1, 64)]
    return [lip, *arc, 7 + 24j, 7 + 19.5j, -7 + 19.5j]


HALF_BEAM: Ring = [50 - 100j, 50 - 88j, 4 - 88j, 4 + 88j, 50 + 88j, 50 + 100j]

# The rings, with the material on their left; the largest element's area; the halvings at each inside corner.
CASES: dict[str, tuple[list[Ring], float, int]] = {
    "square": ([[0, 40, 40 + 40j, 40j]], 8.84, 0),
    "trapezoid": ([[0, 80, 60 + 30j, 10 + 30j]], 7.62, 0),
    "angle": ([[0, 60, 60 + 10j, 10 + 10j, 10 + 80j, 80j]], 2.54, 10),
    "box": ([[0, 100, 100 + 60j, 60j], [8 + 8j, 8 + 52j, 92 + 52j, 92 + 8j]], 288, 8),
    "I-beam": ([[50 + 100j + side * point for side in (1, -1) for point in HALF_BEAM]], 3.72, 10),
    "keyway": ([keyway()], 236, 6),
}


def crowded(ring: Ring, halvings: int) -> list[tuple[float, float]]:
    """Add points ever closer to each inside corner."""
    points: Ring = []
    for before, corner, after in zip(ring[-1:] + ring, ring, ring[1:] + ring[:1], strict=False):
        is_inside = cmath.phase((after - corner) / (corner - before)) < -math.pi / 6
        reach = min(abs(before - corner), abs(after - corner)) / 4
        steps = [reach / 2**level for level in range(halvings if is_inside else 0)]
        back, onward = (
            [corner + cmath.rect(step, cmath.phase(end - corner)) for step in steps] for end in (before, after)
        )
        points += [*back, corner, *reversed(onward)]
    return [(round(point.real, 12), round(point.imag, 12)) for point in points]


def solve(rings: list[Ring], area: float, halvings: int) -> tuple[float, float]:
    """Give J and the seconds taken."""
    # The library remembers shape functions by their coordinates, which would flatter a repeat.
    for member in vars(fea).values():
        if hasattr(member, "cache_clear") and "shape_function" in member.__name__:
            member.cache_clear()
    outside, *holes = (crowded(ring, halvings) for ring in rings)
    began = time.perf_counter()
    geometry = Geometry(Polygon(outside, holes))
    geometry.create_mesh(mesh_sizes=area)
    constant = float(Section(geometry).calculate_frame_properties()[4])
    return constant, time.perf_counter() - began


if __name__ == "__main__":
    solve([[0, 5, 2 + 3j]], 1, 0)
    for name, case in CASES.items():
        constants, seconds = zip(*(solve(*case) for _ in range(5)), strict=True)
        print(name, constants[0], statistics.median(seconds))
