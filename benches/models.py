"""The benchmark's problems, as .tor text."""

from collections.abc import Callable


def diameter_mm(segment: int) -> int:
    """Give the chain's diameters, which repeat every seven segments."""
    return 40 + segment % 7


def torque_nm(station: int) -> int:
    """Give the torque at one of the chain's inner stations."""
    return 10 * (station % 5 - 2) + 1


def chain(count: int, extra: str = "", first_diameter: str = "40 mm") -> str:
    """Write a stepped shaft of 100 mm segments between two walls."""
    lines = ["material steel { G = 80 GPa }", f"let d0 = solid(d = {first_diameter})"]
    for i in range(1, 7):
        lines.append(f"let d{i} = solid(d = {diameter_mm(i)} mm)")

    lines += ["shaft chain {", "  material = steel"]
    for i in range(count):
        lines.append(f"  segment s{i} to s{i + 1} {{ length = 100 mm, section = d{i % 7} }}")
    for i in range(1, count):
        lines.append(f"  torque {torque_nm(i)} N*m at s{i}")
    lines += ["  support s0 fixed", f"  support s{count} fixed", extra, "}"]

    return "\n".join([*lines, "show s0.reaction -> N*m", ""])


def table(rows: int) -> str:
    """Write the three-segment chain, swept over its first diameter."""
    sweep = f"table d from 30 mm to 60 mm step 30 mm / {rows - 1}: s0.reaction -> N*m\n"
    return "let d = 40 mm\n" + chain(3, first_diameter="d") + sweep


def supports(count: int) -> str:
    """Write the chain with a spring at every inner station."""
    springs = [f"  support s{i} elastic {{ stiffness = 5 kN*m/rad }}" for i in range(1, count)]
    return chain(count, "\n".join(springs))


def gears(count: int) -> str:
    """Write a row of shafts, each geared to the next, between two walls."""
    lines = ["material steel { G = 80 GPa }", "let bar = solid(d = 40 mm)"]
    for i in range(count):
        statements = [f"segment a{i} to b{i} {{ length = 1 m, section = bar, material = steel }}"]
        if i == count - 1:
            statements.append(f"support b{i} fixed")
        elif i == 0:
            statements += ["support a0 fixed", "torque 9 N*m at b0"]
        lines.append(f"shaft x{i} {{ {', '.join(statements)} }}")

    # The ratios alternate, so that the torque neither overflows nor dies away.
    for i in range(count - 1):
        teeth = (20, 21) if i % 2 == 0 else (21, 20)
        lines.append(f"gears g{i}: b{i} to a{i + 1} {{ teeth = {teeth} }}")

    return "\n".join([*lines, "show a0.reaction", ""])


def fasteners(count: int) -> str:
    """Write an eccentrically loaded grid of rivets."""
    places = ", ".join(f"({i % 300 * 30}, {i // 300 * 30})" for i in range(count))
    rivets = f"fasteners {{ d = 10 mm, positions = [{places}] mm }}"
    load = "force (0, -9) kN at (-1, 0) m"
    return f"joint plate {{\n  {rivets}\n  {load}\n}}\nshow plate.stress\n"


def lets(count: int) -> str:
    """Write values that each depend on the next."""
    lines = [f"let v{i} = v{i + 1} + 1 mm" for i in range(count)]
    return "\n".join([*lines, f"let v{count} = 0 mm", "show v0", ""])


def errors(count: int) -> str:
    """Write lines that each hold an error: an unknown name and unlike units in turn."""
    lines = []
    for i in range(count):
        fault = f"w{i}" if i % 2 == 0 else "1 mm + 1 N"
        lines.append(f"let v{i} = {fault}\n")
    return "".join(lines)


GROWING: dict[str, Callable[[int], str]] = {
    "segments": chain,
    "supports": supports,
    "gears": gears,
    "fasteners": fasteners,
    "let lines": lets,
    "errors": errors,
}

# Searches whose every trial is costly: a plastic analysis in one, and a mesh in the other.
SEARCHES = {
    "least diameter for a permanent rotation": """
        analysis plastic
        material mild { G = 80 GPa, shear_yield = 150 MPa }
        find min diameter: mm
        shaft built_in {
          material = mild
          section = solid(d = diameter)
          segment A to B { length = 1 m }
          segment B to C { length = 1 m }
          torque 4 kN*m/m along AB
          torque 1 kN*m/m along BC
          support A fixed
          support C fixed
        }
        require abs(B.permanent_rotation) <= 0.2 deg
    """,
    "least diameter, then least fillet radius": """
        material steel { G = 80 GPa, allowable = 100 MPa }
        find min diameter: mm
        find min fillet_radius: mm from 0.5 mm to 4 mm
        shaft stepped {
          material = steel
          segment A to B { length = 100 mm, section = solid(d = diameter) }
          segment B to C { length = 100 mm, section = solid(d = 50 mm) }
          fillet B { radius = fillet_radius }
          torque 500 N*m at A
          support C fixed
        }
    """,
}

OUTLINES = {
    "square": "polygon(points = [(0, 0), (40, 0), (40, 40), (0, 40)] mm)",
    "trapezoid": "polygon(points = [(0, 0), (80, 0), (60, 30), (10, 30)] mm)",
    "angle": "angle(depth = 80 mm, width = 60 mm, t = 10 mm)",
    "box": "polygon(points = [(0, 0), (100, 0), (100, 60), (0, 60)] mm,"
    " holes = [[(8, 8), (92, 8), (92, 52), (8, 52)] mm])",
    "I-beam": "i_beam(depth = 200 mm, width = 100 mm, t_flange = 12 mm, t_web = 8 mm)",
    "keyway": "keyed(d = 50 mm, width = 14 mm, depth = 5.5 mm)",
}
