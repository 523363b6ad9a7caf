"""Times whole processes side by side, checks that they computed the same thing, prints ratios."""

import argparse
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from decimal import Decimal, getcontext
from itertools import islice
from pathlib import Path

PEERS = Path(__file__).parent / "peers"
COMPARED_ROWS = 250_000

# A longer output goes to the disk before the next run, which would otherwise wait for it.
SYNCED_BYTES = 50_000_000


@dataclass(frozen=True)
class Command:
    words: list[str]
    stdin: str = ""


@dataclass(frozen=True)
class Race:
    """Our arguments against a peer. Each target is the least speed-up, or None for no target."""

    title: str
    peer: Command
    arguments: str
    targets: dict[str, float | None]


def gp(script: str, call: str) -> Command:
    return Command(["gp", "-q", "-f", "-s", "1G", str(PEERS / script)], call + "\n")


def python(script: str, *arguments: int | str) -> Command:
    return Command([sys.executable, str(PEERS / script), *map(str, arguments)])


def grid(size: int, digits: int) -> str:
    return f"--digits {digits} --mu 1..{size} --nu 1..{size}"


def cell(mu: int, nu: int, digits: int) -> str:
    return f"--digits {digits} --mu {mu} --nu {nu}"


MAIN = grid(50, 500)
TYPED = f"sum (r+1)^2/((r+mu)(r+mu+1)(r+nu)(r+nu+1)) {MAIN}"
SUMMANDS = ["1/(n+1)^3", "1/(3*n+1)^2", "1/(n^2-2)", "1/(n^2+1)", "1/(n^3+n+1)", "(1-n)/(n^2+2)^2"]
GROUPS: dict[str, list[Race]] = {
    "main": [
        Race(
            "50x50, 500 digits, PARI sumnumrat",
            gp("series.gp", "ratgrid(50,500)"),
            MAIN,
            {"both": 1000},
        ),
        Race(
            "50x50, 500 digits, PARI closed forms",
            gp("closed.gp", "closedgrid(50,500)"),
            MAIN,
            {"both": 1 / 0.3},
        ),
        Race(
            "50x50, 500 digits, PARI sumnumlagrange",
            gp("series.gp", "lagrangegrid(50,500)"),
            MAIN,
            {"both": None},
        ),
        Race(
            "F(1000,1000), 30 digits, mpmath nsum",
            python("mpmath_nsum.py", 1000, 1000, 30),
            cell(1000, 1000, 30),
            {"both": None},
        ),
    ],
    "scale": [
        Race(
            "500x500, 500 digits, PARI closed forms",
            gp("closed.gp", "closedgrid(500,500)"),
            grid(500, 500),
            {"closed": 2, "both": 1 / 0.25},
        ),
        Race(
            "1581x1581, 500 digits, PARI closed forms",
            gp("closed.gp", "closedgrid(1581,500)"),
            grid(1581, 500),
            {"both": 1 / 0.25},
        ),
        Race(
            "50x50, 10,000 digits, PARI closed forms",
            gp("closed.gp", "closedgrid(50,10000)"),
            grid(50, 10000),
            {"closed": 2, "both": 1},
        ),
        Race(
            "F(1,1), 1,000,000 digits, Arb",
            python("arb_closed.py", 1, 1, 10**6),
            cell(1, 1, 10**6),
            {"closed": 1, "both": 1 / 1.5},
        ),
        Race(
            "F(10^9,10^9), 10,000 digits, Arb",
            python("arb_closed.py", 10**9, 10**9, 10000),
            cell(10**9, 10**9, 10000),
            {"closed": 1 / 3, "both": 1 / 10},
        ),
        Race(
            "F(1,10^9), 10,000 digits, Arb",
            python("arb_closed.py", 1, 10**9, 10000),
            cell(1, 10**9, 10000),
            {"closed": 1 / 3, "both": 1},
        ),
        Race(
            "F(7,8), 10,000 digits, PARI sumnumrat",
            gp("series.gp", "onecell(7,8,10000)"),
            cell(7, 8, 10000),
            {"both": 1000},
        ),
    ],
    "series": [
        *(
            Race(
                f"{summand}, 5,000 digits, PARI sumnumrat",
                gp("series.gp", f"anyseries({summand},5000)"),
                f"sum {summand} --digits 5000",
                {"both": 20},
            )
            for summand in SUMMANDS
        ),
        *(
            Race(
                f"{summand}, 10,000 digits, Arb",
                python("arb_series.py", summand, 10000),
                f"sum {summand} --digits 10000",
                {"both": 1 / 2},
            )
            for summand in SUMMANDS
        ),
        Race(
            "F as text, 50x50, 500 digits, PARI sumnumrat",
            gp("series.gp", "ratgrid(50,500)"),
            TYPED,
            {"both": 50},
        ),
    ],
    "ranges": [
        Race(
            "1/(n^2+1) from 0 to 10^12, 5,000 digits, PARI ψ at the poles",
            gp("ranges.gp", "finite(1/(n^2+1),10^12,5000)"),
            "sum 1/(n^2+1) --to 10^12 --digits 5000",
            {"both": None},
        ),
        *(
            Race(
                f"1/(n^2+n+1) over all integers, 5,000 digits, PARI {method}",
                gp("ranges.gp", f"{function}(1/(n^2+n+1),5000)"),
                "sum 1/(n^2+n+1) --from=-inf --digits 5000",
                {"closed": None, "both": None},
            )
            for method, function in [
                ("sumnumlagrange", "bylagrange"),
                ("cotangents at the poles", "bycotangents"),
            ]
        ),
    ],
    "polynomial": [
        Race(
            "2z^3+zw^2+2w^3, j = 0..20, 100 digits, PARI plain Szegő",
            gp("szego.gp", "szego(2*x^3+x+2,20,100)"),
            "sigma --poly 2z^3+zw^2+2w^3 --j 0..20 --digits 100",
            {"series": 20, "both": 20 / 3},
        ),
        Race(
            "z^2+zw+w^2, j = 0..20, 300 digits, PARI sumnumrat",
            gp("torus.gp", "byfitting(x^2+x+1,3,20,300)"),
            "sigma --poly z^2+zw+w^2 --j 0..20 --digits 300",
            {"both": None},
        ),
        Race(
            "(z-w)(z-2w), j = 0..20, 50 digits, PARI limitnum",
            gp("torus.gp", "bylimit((x-1)*(x-2),20,50)"),
            "sigma --poly (z-w)(z-2w) --j 0..20 --digits 50",
            {"both": None},
        ),
        Race(
            "2z^2+zw+2w^2, j = 0..20, 50 digits, PARI limitnum",
            gp("torus.gp", "bylimit(2*x^2+x+2,20,50)"),
            "sigma --poly 2z^2+zw+2w^2 --j 0..20 --digits 50",
            {"both": None},
        ),
    ],
}
# Each job has a yardstick, which is a peer or another job of ours, and the most times that it may take.
UNIT = gp("closed.gp", "closedgrid(500,500)")
QUADRATIC = "sum 1/(3n^2+n+1) --digits "
BUDGETS: list[tuple[str, Command | str, float]] = [
    (QUADRATIC + "100000", UNIT, 3),
    (QUADRATIC + "100000", QUADRATIC + "10000", 30),
    (cell(1, 10**18, 10**5), UNIT, 3),
    (TYPED, MAIN, 8),
    ("sigma --poly 2z^2+zw+2w^2 --j 0..20 --digits 1000", UNIT, 10),
    ("sigma --poly (z^5-w^5)(z-2w) --j 0..20 --digits 30", UNIT, 2),
]
IDEALS = [
    "z, w",
    "z^3, z*w, w^3",
    "z^2+w^2, z*w^2",
    "z^2-w^3, z*w",
    "z*(z-w), w*(z-w)",
    "z^2*(z-2*w), w^3*(z-2*w)",
    "z-1/2, w-1/3",
    "z-i/2*w, w*(2*w-1)",
    "(2*z-1)^2, z+w",
]
# All thirty zeros are inside; and some are outside, so that the rest is algebraic.
THIRTY_ZEROS = ["5z^5+z w+w-1, 7w^6+z^2 w-2z+1", "2z^5+3z w+w-1, 2w^6+z^2 w-2z+1"]
BLASCHKE = ["z*(2-w)-(2*w-1)", "z*(2-w)-w*(2*w-1)", "(3*z-i)*(2-w)-(3+i*z)*(2*w-1)"]
OFF_THE_TORUS = ["5*z-w-1", "8*z-w-w^2", "(6*z-w-1)*(z-5*w)"]
# Jobs whose targets are in seconds.
DEADLINES: list[tuple[str, float]] = [
    *((f'sigma --ideal "{ideal}" --digits 500', 1) for ideal in IDEALS),
    *((f'sigma --ideal "{ideal}" --digits 500', 10) for ideal in THIRTY_ZEROS),
    *((f'sigma --poly "{p}" --digits 30', 5) for p in BLASCHKE),
    *((f'sigma --poly "{p}" --digits 100', 60) for p in BLASCHKE),
    *((f'sigma --poly "{p}" --j 0..5 --digits 20', 10) for p in OFF_THE_TORUS),
]
GROWTH = [
    *(cell(1, 1, digits) for digits in (10**5, 10**6, 10**7)),
    *(cell(1, 10**18, digits) for digits in (10**3, 10**4, 10**5)),
    *(grid(50, digits) for digits in (500, 5000)),
    *(grid(size, 500) for size in (158, 500, 1581)),
    *(f"{QUADRATIC}{digits}" for digits in (10**3, 10**4, 10**5, 10**6)),
    *(f"sum 1/(n^{degree}+n+3) --digits 1000" for degree in (5, 50)),
    *(f"sigma --poly z-2w --j 0..{last} --digits 10" for last in (500, 1000, 2000)),
]


def seconds(command: Command, output: Path) -> float:
    with output.open("wb") as out:
        start = time.perf_counter()
        subprocess.run(command.words, input=command.stdin.encode(), stdout=out, check=True)
        elapsed = time.perf_counter() - start
        if output.stat().st_size > SYNCED_BYTES:
            os.fsync(out.fileno())
    return elapsed


def medians(runs: list[tuple[Command, Path]]) -> list[float]:
    """Runs the commands in turn, so that a busy spell of the machine slows them all.

    Each runs for about four seconds, and three times unless it takes over ten.
    """
    times: list[list[float]] = [[] for _ in runs]
    for _ in range(101):
        for (command, output), spent in zip(runs, times, strict=True):
            if sum(spent) < (4 if len(spent) >= 3 else 10):
                spent.append(seconds(command, output))
    return [statistics.median(spent) for spent in times]


def values(path: Path) -> dict[tuple[str, ...], Decimal]:
    """The first real column of each row, by the indices before it."""
    found = {}
    with path.open() as lines:
        for line in islice(
            filter(lambda line: line.lstrip("-")[0].isdigit(), lines), COMPARED_ROWS
        ):
            fields = line.replace(" ", "").split(",")
            at = next(i for i, field in enumerate(fields) if "." in field)
            found[tuple(fields[:2] if at == 2 else fields[: min(at, 1)])] = Decimal(fields[at])
    return found


def common_digits(ours: Path, theirs: Path) -> int:
    """The fewest significant digits that a value of the peer shares with ours."""
    proven = values(ours)
    getcontext().prec = 9
    fewest = min(
        proven[key].adjusted() - (value - proven[key]).adjusted()
        if value != proven[key]
        else len(proven[key].as_tuple().digits)
        for key, value in values(theirs).items()
    )
    return max(fewest, 0)


def run(race: Race, fprec: str, folder: Path) -> None:
    theirs, words = folder / "theirs", [fprec, *race.arguments.split(), "--quiet", "--method"]
    runs = [(Command([*words, method]), folder / method) for method in race.targets]
    peer_time, *our_times = medians([(race.peer, theirs), *runs])
    for (method, target), our_time in zip(race.targets.items(), our_times, strict=True):
        ours = folder / method
        ratio = peer_time / our_time
        goal = "" if target is None else f"{target:.4g} {'met' if ratio >= target else 'MISSED'}"
        times = f"{peer_time * 1e3:,.0f} ms | {our_time * 1e3:,.1f} ms | {ratio:,.2f}"
        print(f"| {race.title} | {method} | {times} | {goal} | {common_digits(ours, theirs):,} |")
        sys.stdout.flush()


def budgets(fprec: str, folder: Path) -> None:
    """Each job against its yardstick. No command is timed twice."""
    jobs = list(dict.fromkeys(repr(job) for budget in BUDGETS for job in budget[:2]))
    commands = {
        repr(job): Command([fprec, *shlex.split(job), "--quiet"]) if isinstance(job, str) else job
        for arguments, yardstick, _ in BUDGETS
        for job in (arguments, yardstick)
    }
    spent = dict(zip(jobs, medians([(commands[job], folder / "out") for job in jobs]), strict=True))
    print(f"\nA unit is {spent[repr(UNIT)]:.2f} s.\n")
    print("| arguments | yardstick | time | ratio | target |\n|---|---|--:|--:|---|")
    for arguments, yardstick, most in BUDGETS:
        ours, ratio = spent[repr(arguments)], spent[repr(arguments)] / spent[repr(yardstick)]
        name = f"`{yardstick}`" if isinstance(yardstick, str) else "a unit"
        goal = f"{most} {'met' if ratio <= most else 'MISSED'}"
        print(f"| `{arguments}` | {name} | {ours:.3f} s | {ratio:.2f} | {goal} |")


def submodules(fprec: str, folder: Path) -> None:
    """Each job against its target in seconds."""
    print("\n| arguments | time | target |\n|---|--:|---|")
    for arguments, most in DEADLINES:
        command = Command([fprec, *shlex.split(arguments), "--quiet"])
        ours = seconds(command, folder / "out")
        if ours < 1:
            ours = statistics.median(seconds(command, folder / "out") for _ in range(3))
        print(f"| `{arguments}` | {ours:.3f} s | {most} s {'met' if ours <= most else 'MISSED'} |")
        sys.stdout.flush()


def growth(fprec: str) -> None:
    """One run of each job, with its peak memory."""
    print("\n| arguments | time | peak memory |\n|---|--:|--:|")
    for arguments in GROWTH:
        words = ["/usr/bin/time", "-f", "%M", fprec, *arguments.split(), "--quiet"]
        start = time.perf_counter()
        done = subprocess.run(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
        elapsed = time.perf_counter() - start
        print(f"| `{arguments}` | {elapsed:.3f} s | {int(done.stderr) * 1024 / 1e6:.0f} MB |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--fprec", required=True, help=argparse.SUPPRESS)
    names = [*GROUPS, "budgets", "submodules", "python", "growth"]
    parser.add_argument("groups", nargs="*", default=names, help=f"any of {', '.join(names)}")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(names):
        parser.error(f"no group is called {unknown.pop()}")
    print("| work and peer | our routes | peer | fprec | speed-up | target | digits in common |")
    print("|---|---|--:|--:|--:|---|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for group in options.groups:
            for race in GROUPS.get(group, []):
                run(race, options.fprec, Path(folder))
        if "budgets" in options.groups:
            budgets(options.fprec, Path(folder))
        if "submodules" in options.groups:
            submodules(options.fprec, Path(folder))
    if "python" in options.groups:
        script = Path(__file__).with_name("bench_python.py")
        subprocess.run([sys.executable, str(script), options.fprec], check=True)
    if "growth" in options.groups:
        growth(options.fprec)


if __name__ == "__main__":
    main()
