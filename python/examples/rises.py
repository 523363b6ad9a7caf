"""Which sequences rise? Scans az² + bzw + cw² for small integers a, b and c."""

from concurrent.futures import Executor, ProcessPoolExecutor
from itertools import product
from math import gcd

import fprec


def family(size: int) -> list[str]:
    """One polynomial of each kind: swapping z and w, or z and -z, changes no invariant."""
    triples = product(range(1, size + 1), range(1, size + 1), range(-size, size + 1))
    kinds = [(a, b, c) for a, b, c in triples if 0 < abs(c) <= a and gcd(a, b, c) == 1]
    return [f"{a}z^2 {b:+}zw {c:+}w^2" for a, b, c in kinds]


def invariants(polynomial: str) -> fprec.Sequence:
    return fprec.sigma(polynomial, range(12), digits=10, threads=1)


def scan(executor: Executor, size: int) -> dict[str, list[int]]:
    """Each polynomial that has a proven rise, with the j at which it rises."""
    return {s.polynomial: s.rises for s in executor.map(invariants, family(size)) if s.rises}


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for polynomial, places in scan(pool, 4).items():
            print(f"{polynomial} rises after j = {', '.join(map(str, places))}")
