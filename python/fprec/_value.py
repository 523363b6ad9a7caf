"""A proven value, and its conversions."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from fprec import _native, _numbers

Recipe = Callable[[bool], _native.Evaluation]

_SHOWN_DIGITS = 60
_SHOWN_EXPRESSION = 300


class MismatchError(ArithmeticError):
    """The two routes disagree. That means a fault in fprec, in its libraries or in the hardware."""


class Value:
    """A real number, correctly rounded, with proven bounds.

    str() gives its digits as the CSV has them. float(), mpmath.mpf() and sympy.sympify() convert
    it, and so do the rings of Sage.

    Attributes:
        status: "ok" if two routes prove the digits, and "unchecked" if one does. An "enclosed" value
            has its bounds, and only those digits that they decide.
    """

    def __init__(
        self, text: str | None, status: str, recipe: Recipe, found: _native.Evaluation | None = None
    ) -> None:
        """Values come from this package's functions. `recipe` computes this one again."""
        if status == "mismatch":
            raise MismatchError("the two routes disagree, so no value is claimed")
        self.status = status
        self._text, self._recipe, self._found = text, recipe, found

    def _evaluation(self) -> _native.Evaluation:
        if self._found is None:
            self._found = self._recipe(False)
        return self._found

    @cached_property
    def _bounds(self) -> tuple[str, str, str]:
        return self._evaluation().bounds()

    @cached_property
    def _exact(self) -> tuple[str, str, list[tuple[str, str, str]]] | None:
        return self._evaluation().exact()

    def __getstate__(self) -> dict[str, Any]:
        known = {"_bounds": self._bounds, "_exact": self._exact} if self._found else {}
        return {**self.__dict__, **known, "_found": None}

    @property
    def decimal(self) -> Decimal:
        """The rounded value. It raises ValueError if the bounds decide no digit."""
        if self._text is None:
            raise ValueError(f"no digit is known; the value is in [{self.lower}, {self.upper}]")
        return Decimal(self._text)

    @property
    def lower(self) -> Decimal:
        """A proven lower bound."""
        return Decimal(self._bounds[0])

    @property
    def upper(self) -> Decimal:
        """A proven upper bound."""
        return Decimal(self._bounds[1])

    @property
    def rationality(self) -> str:
        """Either "rational" or "irrational" where that is proven, and otherwise "unknown"."""
        return self._bounds[2]

    @property
    def exact(self) -> str | None:
        """The exact value as in the column `exact`, such as "5*pi^2/6 - 8", if one is known."""
        return self._exact and self._exact[0]

    @cached_property
    def fraction(self) -> Fraction | None:
        """The value as a Fraction, or None where it is not known to be rational.

        A very long one is computed now, and raises ValueError past 10,000,000 digits.
        """
        if self.rationality != "rational":
            return None
        exact = self._exact
        if exact is None or any(constant for _, _, constant in exact[2]):
            exact = self._recipe(True).exact()
        match exact:
            case (_, _, [(above, below, "")]):
                return _numbers.fraction(int(above, 16), int(below, 16))
        raise ValueError('the fraction is too long, or method="series" does not give it')

    def __str__(self) -> str:
        return self._text or ""

    def __repr__(self) -> str:
        if self.status == "enclosed":
            return f"<fprec.Value in [{self._bounds[0]}, {self._bounds[1]}], enclosed>"
        return f"<fprec.Value {self._text}, {self.status}>"

    def __format__(self, spec: str) -> str:
        return format(self.decimal, spec) if spec else str(self)

    def __eq__(self, other: object) -> bool:
        """Two values are equal if they print alike and have the same status."""
        if not isinstance(other, Value):
            return NotImplemented
        return repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash((self._text, self.status))

    def __float__(self) -> float:
        return float(self.decimal)

    def _digits(self) -> int:
        return len(self.decimal.as_tuple().digits)

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        import mpmath

        bits = max(prec, 4 * self._digits() + 64)
        return mpmath.mp.make_mpf(
            mpmath.libmp.from_rational(*self.decimal.as_integer_ratio(), bits, rounding)
        )

    def _combination(self, number: Callable[[int, int], Any], names: dict[str, Any]) -> Any:
        """The exact value in another system, given its fractions, constants and functions."""
        total = number(0, 1)
        for above, below, constant in self._exact[2] if self._exact else []:
            name, *arguments = re.split(r"[(^,]", constant.removesuffix(")"))
            points = [number(*map(_numbers.integer, f"{x}/1".split("/")[:2])) for x in arguments]
            total += number(int(above, 16), int(below, 16)) * (names[name](*points) if name else 1)
        return total

    def _sympy_(self) -> Any:
        import sympy

        if self._exact is None:
            return sympy.Rational(*self.decimal.as_integer_ratio()).evalf(self._digits())
        names = {
            "pi": lambda power=1: sympy.pi**power,
            "log": sympy.log,
            "zeta": sympy.zeta,
            # Left to itself, SymPy would expand these into sums as long as their arguments.
            "psi": lambda a: sympy.polygamma(0, a, evaluate=bool(a <= 1)),
            "zetahurwitz": lambda k, a: sympy.zeta(k, a, evaluate=False),
        }
        return self._combination(sympy.Rational, names)

    def _mpfr_(self, field: Any) -> Any:
        return field(str(self.decimal))

    def _rational_(self) -> Any:
        from sage.all import QQ

        if self.fraction is None:
            raise TypeError("the value is not known to be rational")
        return QQ(self.fraction)

    def _symbolic_(self, ring: Any) -> Any:
        from sage import all as sage

        if self._exact is None:
            return ring(self._mpfr_(sage.RealField(10 * self._digits() // 3 + 2)))
        names = {
            "pi": lambda power=1: sage.pi**power,
            "log": sage.log,
            "zeta": sage.zeta,
            "psi": lambda a: sage.psi(a, hold=True),
            "zetahurwitz": lambda k, a: sage.hurwitz_zeta(k, a, hold=True),
        }
        return ring(self._combination(lambda above, below: sage.QQ((above, below)), names))

    def _latex_(self) -> str:
        if self.status == "enclosed":
            return rf"\left[{_typeset(self._bounds[0])},\ {_typeset(self._bounds[1])}\right]"
        if self._exact is None or len(self._exact[1]) > _SHOWN_EXPRESSION:
            return _typeset(str(self))
        return rf"{self._exact[1]} \approx {_typeset(str(self))}"

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def _typeset(number: str) -> str:
    digits, _, exponent = number.partition("e")
    point = digits.find(".") if "." in digits else len(digits)
    shown = max(_SHOWN_DIGITS, point + 2)
    cut = digits if len(digits) <= shown else rf"{digits[:shown]}\ldots"
    return rf"{cut} \times 10^{{{exponent}}}" if exponent else cut
