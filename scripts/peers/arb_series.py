"""A rational series from Arb's ψ and ζ at the poles. Arguments: the name of a series, digits."""

import sys

from flint import acb, ctx, fmpq, fmpz_poly

# The numerator, and the factors of the denominator with their exponents, for a sum from 0.
SERIES: dict[str, tuple[list[int], list[tuple[list[int], int]]]] = {
    "1/(n^2+1)": ([1], [([1, 0, 1], 1)]),
    "1/(n^3+n+1)": ([1], [([1, 1, 0, 1], 1)]),
    "1/(3*n+1)^2": ([1], [([1, 3], 2)]),
    "1/(n^2-2)": ([1], [([-2, 0, 1], 1)]),
    "1/(n+1)^3": ([1], [([1, 1], 3)]),
    "(1-n)/(n^2+2)^2": ([1, -1], [([2, 0, 1], 2)]),
}


def taylor(p: fmpz_poly, point: acb, count: int) -> list[acb]:
    found, factorial = [], 1
    for order in range(count):
        found.append(p(point) / factorial)
        p, factorial = p.derivative(), factorial * (order + 1)
    return found


def main() -> None:
    numerator, factors = SERIES[sys.argv[1]]
    digits = int(sys.argv[2])
    ctx.dps = digits + 20
    below = fmpz_poly([1])
    for factor, exponent in factors:
        below *= fmpz_poly(factor) ** exponent
    total = acb(0)
    for factor, order in factors:
        linear = len(factor) == 2
        roots = fmpz_poly(factor).complex_roots()
        for pole in [acb(fmpq(-factor[0], factor[1]))] if linear else [z for z, _ in roots]:
            if pole.imag < 0:
                continue
            top, rest = taylor(fmpz_poly(numerator), pole, order), taylor(below, pole, 2 * order)
            for i in range(order):
                earlier = sum((top[m] * rest[order + i - m] for m in range(i)), acb(0))
                top[i] = (top[i] - earlier) / rest[order]
                if not top[i].is_zero():
                    value = -(-pole).digamma() if i == order - 1 else acb(order - i).zeta(-pole)
                    total += top[i] * value * (2 if pole.imag > 0 else 1)
    print(total.real.str(digits, radius=False))


main()
