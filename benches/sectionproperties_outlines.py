"""Finds J of each outline with sectionproperties, and prints its name, J in mm⁴ and solving time.

Each mesh is the cheapest known to give J to 1e-4, and is graded into the inside corners. The time
leaves out imports and compilation.
"""

import cmath
import math
import statistics
import time
from dataclasses import dataclass

from sectionproperties.analysis import Section, fea
from sectionproperties.pre import Geometry
from shapely import Polygon

# The corners of a closed outline in millimetres, each as x + yj, with the material on their left.
Ring = list[complex]


@dataclass
class Case:
    """An outline, and how finely to mesh it."""

    outside: Ring
    holes: list[Ring]
    largest_element_area: float
    corner_halvings: int = 0


@dataclass
class Solution:
    """J in mm⁴, and the time taken to find it."""

    torsion_constant: float
    seconds: float


def keyway() -> Ring:
    """Draw the arc as 64 chords, set out just far enough to enclose its true area."""
    lip = 24j - 7
    turn = (math.tau - 2 * math.asin(7 / 25)) / 64

    # Twice the area of the 64 triangles is inner·r² + 2·outer·r, as the two lips stay in place.
    inner = 62 * math.sin(turn)
    outer = 25 * math.sin(turn)
    wanted = 25**2 * 64 * turn
    radius = (math.sqrt(outer**2 + inner * wanted) - outer) / inner

    arc = [cmath.rect(radius, cmath.phase(lip) + turn * step) for step in range(1, 64)]
    return [lip, *arc, 7 + 24j, 7 + 19.5j, -7 + 19.5j]


HALF_BEAM: Ring = [50 - 100j, 50 - 88j, 4 - 88j, 4 + 88j, 50 + 88j, 50 + 100j]

I_BEAM: Ring = [50 + 100j + side * point for side in (1, -1) for point in HALF_BEAM]
ANGLE: Ring = [0, 60, 60 + 10j, 10 + 10j, 10 + 80j, 80j]
BOX_CAVITY: Ring = [8 + 8j, 8 + 52j, 92 + 52j, 92 + 8j]

CASES = {
    "square": Case([0, 40, 40 + 40j, 40j], [], largest_element_area=8.84),
    "trapezoid": Case([0, 80, 60 + 30j, 10 + 30j], [], largest_element_area=7.62),
    "angle": Case(ANGLE, [], largest_element_area=2.54, corner_halvings=10),
    "box": Case(
        [0, 100, 100 + 60j, 60j], [BOX_CAVITY], largest_element_area=288, corner_halvings=8
    ),
    "I-beam": Case(I_BEAM, [], largest_element_area=3.72, corner_halvings=10),
    "keyway": Case(keyway(), [], largest_element_area=236, corner_halvings=6),
}


def points_toward(corner: complex, neighbour: complex, distances: list[float]) -> Ring:
    """Give the points at some distances from a corner, along its side to a neighbour."""
    direction = cmath.phase(neighbour - corner)
    return [corner + cmath.rect(distance, direction) for distance in distances]


def crowded(ring: Ring, halvings: int) -> list[tuple[float, float]]:
    """Add points ever closer to each inside corner."""
    points: Ring = []
    for index, corner in enumerate(ring):
        before = ring[index - 1]
        after = ring[(index + 1) % len(ring)]
        is_inside = cmath.phase((after - corner) / (corner - before)) < -math.pi / 6
        if not is_inside:
            points.append(corner)
            continue

        reach = min(abs(before - corner), abs(after - corner)) / 4
        distances = [reach / 2**level for level in range(halvings)]
        points += points_toward(corner, before, distances)
        points.append(corner)
        points += reversed(points_toward(corner, after, distances))

    return [(round(point.real, 12), round(point.imag, 12)) for point in points]


def solve(case: Case) -> Solution:
    """Mesh an outline and find its J."""
    # The library remembers shape functions by their coordinates, which would flatter a repeat.
    for member in vars(fea).values():
        if hasattr(member, "cache_clear") and "shape_function" in member.__name__:
            member.cache_clear()

    outside = crowded(case.outside, case.corner_halvings)
    holes = [crowded(hole, case.corner_halvings) for hole in case.holes]

    began = time.perf_counter()
    geometry = Geometry(Polygon(outside, holes))
    geometry.create_mesh(mesh_sizes=case.largest_element_area)
    torsion_constant = float(Section(geometry).calculate_frame_properties()[4])
    return Solution(torsion_constant, time.perf_counter() - began)


if __name__ == "__main__":
    # The first call compiles the library's kernels.
    solve(Case([0, 5, 2 + 3j], [], largest_element_area=1))

    for name, case in CASES.items():
        solutions = [solve(case) for _ in range(5)]
        seconds = statistics.median(solution.seconds for solution in solutions)
        print(name, solutions[0].torsion_constant, seconds)
