"""Usage: compare.py TORSION. Times a release build beside its peers, and prints the tables of docs/speed.md."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import models

HERE = Path(__file__).parent
LARGE = 100_000


@dataclass
class Timing:
    """The median time of some runs of a whole process, and what each printed."""

    seconds: float
    outputs: list[str]


def timed(command: list[str], runs: int) -> Timing:
    """Run a command several times."""
    seconds, outputs = [], []
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    for _ in range(runs):
        began = time.perf_counter()
        finished = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
        seconds.append(time.perf_counter() - began)
        outputs.append(finished.stdout)
    return Timing(statistics.median(seconds), outputs)


@dataclass
class Torsion:
    """The command under test, and the file that it is given."""

    binary: str
    file: Path

    def run(self, source: str, runs: int, form: str = "json") -> Timing:
        """Solve a source."""
        self.file.write_text(source)
        return timed([self.binary, str(self.file), "--brief", "--format", form], runs)

    def megabytes(self) -> float:
        """Give the peak memory for the last source, by GNU time."""
        command = ["time", "--format=%M", self.binary, str(self.file), "--brief"]
        return int(subprocess.run(command, capture_output=True, text=True, check=False).stderr.split()[-1]) * 1024 / 1e6


def answer(timing: Timing) -> float:
    """Give the first value shown."""
    return float(json.loads(timing.outputs[0])["shown"][0]["value"])


def exact_reaction(count: int) -> float:
    """Solve the chain in fractions: its twists add up to nothing."""
    carried, twist, flexibility = 0, Fraction(0), Fraction(0)
    for segment in range(count):
        carried += models.torque_nm(segment) if segment else 0
        own = Fraction(1, models.diameter_mm(segment) ** 4)
        twist, flexibility = twist + carried * own, flexibility + own
    return float(-twist / flexibility)


def row(name: str, ours: float, theirs: float, remark: str) -> None:
    """Print two times, given in seconds, and their ratio."""
    print(f"| {name} | {ours * 1e3:.4g} | {theirs * 1e3:.4g} | {theirs / ours:.1f} | {remark} |")


def shafts(torsion: Torsion) -> None:
    """Compare with OpenSeesPy."""
    print("| Problem | torsion, ms | OpenSeesPy, ms | Ratio | Relative error |\n| --- | --: | --: | --: | --- |")
    solving = {}
    for count, runs in ((3, 21), (LARGE, 7)):
        ours, exact = torsion.run(models.chain(count), runs), exact_reaction(count)
        theirs = timed([sys.executable, str(HERE / "opensees_chain.py"), str(count)], runs)
        solving[count] = statistics.median(float(output.split()[1]) for output in theirs.outputs)
        errors = [abs(found / exact - 1) for found in (answer(ours), float(theirs.outputs[0].split()[0]))]
        row(f"{count} segments", ours.seconds, theirs.seconds, f"{errors[0]:.0e}, against {errors[1]:.0e}")
    sweep = torsion.run(models.table(LARGE), 7, "csv")
    rows = sweep.outputs[0].count("\n") - 1
    row(f"a row of a table of {rows}", sweep.seconds / rows, solving[3], "")


def outlines(torsion: Torsion) -> None:
    """Compare with sectionproperties."""
    print("\n| Outline | torsion, ms | sectionproperties, ms | Ratio | J differs by |\n| --- | --: | --: | --: | --- |")
    for line in timed([sys.executable, str(HERE / "sectionproperties_outlines.py")], 1).outputs[0].splitlines():
        name, constant, seconds = line.split()
        ours = torsion.run(f"show {models.OUTLINES[name]}.J -> mm^4", 21)
        row(name, ours.seconds, float(seconds), f"{abs(answer(ours) / float(constant) - 1):.0e}")


def growth(torsion: Torsion) -> None:
    """Compare each kind of input with a tenth of itself."""
    print(f"\n| {LARGE} of | ms | Times a tenth's | MB | Times a tenth's |\n| --- | --: | --: | --: | --: |")
    for name, model in models.GROWING.items():
        small, large = ((torsion.run(model(count), 7).seconds, torsion.megabytes()) for count in (LARGE // 10, LARGE))
        times = f"{large[0] * 1e3:.0f} | {large[0] / small[0]:.1f}"
        print(f"| {name} | {times} | {large[1]:.0f} | {large[1] / small[1]:.1f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for part in (shafts, outlines, growth):
            part(Torsion(sys.argv[1], Path(folder) / "model.tor"))
