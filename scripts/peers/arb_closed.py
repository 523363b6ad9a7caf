"""One closed form of F in Arb's balls. Arguments: mu, nu, digits."""

import sys

from flint import arb, ctx


def main() -> None:
    u, eta, digits = map(int, sys.argv[1:])
    ctx.dps = digits + 3 * len(str(eta)) + 10
    tau = eta - u
    if tau == 0:
        tail = arb.pi() ** 2 / 6 if u == 1 else arb(2).zeta(u)
        value = (2 * u * u - 2 * u + 1) * tail + 1 - 2 * u
    else:
        harmonic = arb(eta).digamma() - arb(u).digamma()
        value = (tau * (u + eta - 1) + (u + eta - 1 - 2 * u * eta) * harmonic) / (tau**3 - tau)
    print(f"{u},{eta},{value.str(digits, radius=False)}")


main()
