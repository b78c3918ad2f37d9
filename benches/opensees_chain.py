"""Usage: opensees_chain.py SEGMENTS.

Solves the chain with OpenSeesPy, and prints its reaction and solving time.
"""

import ctypes
import importlib
import importlib.util
import math
import sys
import time
from pathlib import Path
from types import ModuleType

from models import diameter_mm, torque_nm


def opensees() -> ModuleType:
    """Import the solver. Its Linux wheel does not find the libraries that it ships."""
    wheel = importlib.util.find_spec("openseespylinux")
    if wheel and wheel.origin:
        for library in ("libquadmath.so.0", "libgfortran.so.4", "libblas.so.3"):
            ctypes.CDLL(str(Path(wheel.origin).parent / "lib" / library))
    return importlib.import_module("openseespy.opensees")


def reaction(ops: ModuleType, count: int) -> float:
    """Model each segment as a bar of unit area and modulus GJ, which has the same equations."""
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    for kind in range(7):
        rigidity = 80e9 * math.pi * (diameter_mm(kind) * 1e-3) ** 4 / 32
        ops.uniaxialMaterial("Elastic", kind, rigidity)

    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.node(0, 0.0)
    for station in range(1, count + 1):
        ops.node(station, 0.1 * station)
        ops.element("Truss", station, station - 1, station, 1.0, (station - 1) % 7)
        if station < count:
            ops.load(station, float(torque_nm(station)))
    for wall in (0, count):
        ops.fix(wall, 1)

    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)

    ops.reactions()
    return float(ops.nodeReaction(0, 1))


if __name__ == "__main__":
    solver = opensees()
    began = time.perf_counter()
    print(reaction(solver, int(sys.argv[1])), time.perf_counter() - began)
