"""Times the Python package against the command and against python-flint, inside one interpreter."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from flint import arb, ctx, fmpq

import fprec

SIZE, DIGITS = 50, 500
CELLS = [(mu, nu) for mu in range(1, SIZE + 1) for nu in range(1, SIZE + 1)]


def closed_form(u: int, eta: int) -> arb:
    tau = eta - u
    if tau == 0:
        return (2 * u * u - 2 * u + 1) * arb(2).zeta(u) + 1 - 2 * u
    if tau == 1:
        return arb(2 * u * u - u + 1) / (2 * u) - u * u * arb(2).zeta(eta)
    harmonic = arb(eta).digamma() - arb(u).digamma()
    return (tau * (u + eta - 1) + (u + eta - 1 - 2 * u * eta) * harmonic) / (tau**3 - tau)


def by_exact_harmonics(u: int, eta: int) -> arb:
    tau = eta - u
    if tau < 2:
        tail = arb.pi() ** 2 / 6 - sum((fmpq(1, i * i) for i in range(1, eta)), fmpq(0))
        if tau == 0:
            return (2 * u * u - 2 * u + 1) * tail + 1 - 2 * u
        return arb(2 * u * u - u + 1) / (2 * u) - u * u * tail
    harmonic = fmpq.harmonic(eta - 1) - fmpq.harmonic(u - 1)
    return arb((tau * (u + eta - 1) + (u + eta - 1 - 2 * u * eta) * harmonic) / (tau**3 - tau))


def loop(formula: Callable[[int, int], arb]) -> list[str]:
    return [formula(*sorted(cell)).str(DIGITS, radius=False) for cell in CELLS]


def race(title: str, peer: Callable[[], object], ours: Callable[[], object], target: float) -> None:
    """Runs the two in turn for about four seconds, and compares the medians."""
    times: list[list[float]] = [[], []]
    while sum(map(sum, times)) < 4 or len(times[0]) < 3:
        for work, spent in zip((peer, ours), times, strict=True):
            start = time.perf_counter()
            work()
            spent.append(time.perf_counter() - start)
    theirs, own = map(statistics.median, times)
    goal = f"{target:.4g} {'met' if theirs / own >= target else 'MISSED'}"
    print(
        f"| {title} | both | {theirs * 1e3:,.1f} ms | {own * 1e3:,.1f} ms | {theirs / own:,.2f} | {goal} | |"
    )


def main() -> None:
    ctx.dps = DIGITS + 20
    grid = range(1, SIZE + 1)
    words = [
        sys.argv[1],
        "--digits",
        str(DIGITS),
        "--mu",
        f"1..{SIZE}",
        "--nu",
        f"1..{SIZE}",
        "--quiet",
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        race(
            "fprec.table to a file, 50x50, 500 digits, the command",
            lambda: subprocess.run([*words, "-o", path], check=True),
            lambda: fprec.table(grid, grid, DIGITS).to_csv(path),
            1 / 1.2,
        )
    for name, formula in [("ψ and ζ", closed_form), ("exact harmonic numbers", by_exact_harmonics)]:
        assert all(
            abs(formula(*sorted(cell)) - arb(str(fprec.F(*cell, DIGITS)))) < arb(10) ** -DIGITS
            for cell in CELLS
        )
        race(
            f"A loop of fprec.F, 50x50, 500 digits, python-flint by {name}",
            partial(loop, formula),
            lambda: [str(fprec.F(mu, nu, DIGITS)) for mu, nu in CELLS],
            1,
        )


main()
