"""One value of F by mpmath's general summation. Arguments: mu, nu, digits."""

import sys

from mpmath import inf, mp, nsum


def main() -> None:
    m, n, mp.dps = map(int, sys.argv[1:])
    value = nsum(lambda r: (r + 1) ** 2 / ((r + m) * (r + m + 1) * (r + n) * (r + n + 1)), [0, inf])
    print(f"{m},{n},{value}")


main()
