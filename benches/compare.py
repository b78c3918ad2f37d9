"""Usage: compare.py TORSION [TABLE ...].

Times a release build beside its peers, and prints the tables of docs/speed.md. They are
shafts, outlines, searches and growth; the last two need no peers. With none named, it prints all.
"""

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
FIRST_EXAMPLE = HERE.parent / "examples" / "first.tor"
SMALL = 3
LARGE = 100_000

# Each count is odd, so that the median is one of the runs.
QUICK_RUNS = 21
SLOW_RUNS = 7


@dataclass
class Timing:
    """The median time of some runs of a whole process, and what each printed."""

    seconds: float
    outputs: list[str]


def timed(command: list[str], runs: int) -> Timing:
    """Run a command several times."""
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    seconds = []
    outputs = []
    for _ in range(runs):
        began = time.perf_counter()
        finished = subprocess.run(
            command, capture_output=True, text=True, env=environment, check=False
        )
        seconds.append(time.perf_counter() - began)
        outputs.append(finished.stdout)

    return Timing(statistics.median(seconds), outputs)


@dataclass
class Cost:
    """The time and the peak memory that one source takes."""

    seconds: float
    megabytes: float


@dataclass
class Torsion:
    """The command under test, and the file that it is given."""

    binary: str
    file: Path

    def run(self, source: str, runs: int, report_format: str = "json") -> Timing:
        """Solve a source."""
        self.file.write_text(source)
        return timed([self.binary, str(self.file), "--brief", "--format", report_format], runs)

    def cost(self, source: str) -> Cost:
        """Time a source, and measure its peak memory with GNU time."""
        seconds = self.run(source, SLOW_RUNS).seconds

        command = ["time", "--format=%M", self.binary, str(self.file), "--brief"]
        finished = subprocess.run(command, capture_output=True, text=True, check=False)
        kibibytes = int(finished.stderr.split()[-1])
        return Cost(seconds, kibibytes * 1024 / 1e6)


@dataclass
class PeerSolution:
    """What OpenSeesPy gives for a chain, and its median times with and without starting up."""

    reaction: float
    process_seconds: float
    solving_seconds: float


def solve_with_opensees(count: int, runs: int) -> PeerSolution:
    """Solve the chain in another process, which prints its reaction and its solving time."""
    timing = timed([sys.executable, str(HERE / "opensees_chain.py"), str(count)], runs)

    reactions = []
    solving_seconds = []
    for output in timing.outputs:
        reaction, seconds, *_ = output.split()
        reactions.append(float(reaction))
        solving_seconds.append(float(seconds))

    return PeerSolution(reactions[0], timing.seconds, statistics.median(solving_seconds))


def answer(timing: Timing) -> float:
    """Give the first value shown."""
    return float(json.loads(timing.outputs[0])["shown"][0]["value"])


def exact_reaction(count: int) -> float:
    """Solve the chain in fractions: its twists add up to nothing."""
    carried = 0
    twist = Fraction(0)
    flexibility = Fraction(0)
    for segment in range(count):
        if segment > 0:
            carried += models.torque_nm(segment)
        own_flexibility = Fraction(1, models.diameter_mm(segment) ** 4)
        twist += carried * own_flexibility
        flexibility += own_flexibility

    return float(-twist / flexibility)


def relative_error(found: float, wanted: float) -> str:
    """Write a relative error to one figure."""
    return f"{abs(found / wanted - 1):.0e}"


def print_row(*cells: str) -> None:
    """Print a row of a Markdown table."""
    print("| " + " | ".join(cells) + " |")


def print_times(name: str, ours: float, theirs: float, remark: str) -> None:
    """Print two times, given in seconds, and their ratio."""
    print_row(name, f"{ours * 1e3:.4g}", f"{theirs * 1e3:.4g}", f"{theirs / ours:.1f}", remark)


def compare_chain(torsion: Torsion, count: int, runs: int) -> PeerSolution:
    """Print the row for a chain of some length, and give OpenSeesPy's solution."""
    ours = torsion.run(models.chain(count), runs)
    theirs = solve_with_opensees(count, runs)

    exact = exact_reaction(count)
    our_error = relative_error(answer(ours), exact)
    their_error = relative_error(theirs.reaction, exact)
    remark = f"{our_error}, against {their_error}"
    print_times(f"{count} segments", ours.seconds, theirs.process_seconds, remark)
    return theirs


def shafts(torsion: Torsion) -> None:
    """Compare with OpenSeesPy."""
    print_row("Problem", "torsion, ms", "OpenSeesPy, ms", "Ratio", "Relative error")
    print_row("---", "--:", "--:", "--:", "---")
    small = compare_chain(torsion, SMALL, QUICK_RUNS)
    compare_chain(torsion, LARGE, SLOW_RUNS)

    # A sweep starts once, so a row of it is set against the peer's solving time alone.
    sweep = torsion.run(models.table(LARGE), SLOW_RUNS, "csv")
    rows = sweep.outputs[0].count("\n") - 1
    print_times(f"a row of a table of {rows}", sweep.seconds / rows, small.solving_seconds, "")


def outlines(torsion: Torsion) -> None:
    """Compare with sectionproperties."""
    print()
    print_row("Outline", "torsion, ms", "sectionproperties, ms", "Ratio", "J differs by")
    print_row("---", "--:", "--:", "--:", "---")

    theirs = timed([sys.executable, str(HERE / "sectionproperties_outlines.py")], runs=1)
    for line in theirs.outputs[0].splitlines():
        name, torsion_constant, seconds = line.split()
        ours = torsion.run(f"show {models.OUTLINES[name]}.J -> mm^4", QUICK_RUNS)
        difference = relative_error(answer(ours), float(torsion_constant))
        print_times(name, ours.seconds, float(seconds), difference)


def searches(torsion: Torsion) -> None:
    """Compare each costly search with the first example."""
    print()
    print_row("Search", "ms", "First example, ms", "Ratio")
    print_row("---", "--:", "--:", "--:")

    for name, source in models.SEARCHES.items():
        example = torsion.run(FIRST_EXAMPLE.read_text(), QUICK_RUNS)
        search = torsion.run(source, QUICK_RUNS)
        if json.loads(search.outputs[0])["status"] != "ok":
            sys.exit(f"the search for the {name} has no answer")

        print_row(
            name,
            f"{search.seconds * 1e3:.4g}",
            f"{example.seconds * 1e3:.4g}",
            f"{search.seconds / example.seconds:.1f}",
        )


def growth(torsion: Torsion) -> None:
    """Compare each kind of input with a tenth of itself."""
    print()
    print_row(f"{LARGE} of", "ms", "Times a tenth's", "MB", "Times a tenth's")
    print_row("---", "--:", "--:", "--:", "--:")

    for name, model in models.GROWING.items():
        tenth = torsion.cost(model(LARGE // 10))
        whole = torsion.cost(model(LARGE))
        print_row(
            name,
            f"{whole.seconds * 1e3:.0f}",
            f"{whole.seconds / tenth.seconds:.1f}",
            f"{whole.megabytes:.0f}",
            f"{whole.megabytes / tenth.megabytes:.1f}",
        )


TABLES = {"shafts": shafts, "outlines": outlines, "searches": searches, "growth": growth}

if __name__ == "__main__":
    if not sys.argv[1:] or not set(sys.argv[2:]) <= TABLES.keys():
        sys.exit(__doc__)

    with tempfile.TemporaryDirectory() as folder:
        for table in sys.argv[2:] or TABLES:
            TABLES[table](Torsion(sys.argv[1], Path(folder) / "model.tor"))
