"""What is proven about a value: its digits, its bounds, and how it compares."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any

from fprec import _native, _numbers
from fprec._inputs import Options, settings

# A function, and its arguments before the settings.
Recipe = tuple[Callable[..., _native.Evaluation], tuple[Any, ...]]

_Exact = tuple[str, str, list[tuple[str, str, str]]] | None
_Number = Decimal | Fraction | float

_PRECISION = re.compile(r"\.(\d+)[a-zA-Z%]?$")
_GUARD_DIGITS = 10, 100


class MismatchError(ArithmeticError):
    """The two routes disagree. That means a fault in fprec, in its libraries or in the hardware."""


def _fraction(exact: _Exact) -> Fraction | None:
    match exact:
        case (_, _, [(above, below, "")]):
            return _numbers.fraction(above, below)
    return None


class Proven:
    """The part of `Value` that needs no other system."""

    def __init__(
        self,
        text: str | None,
        status: str,
        recipe: Recipe,
        options: Options,
        found: _native.Evaluation | None = None,
    ) -> None:
        """Values come from this package's functions. `recipe` computes this one again."""
        if status == "mismatch":
            raise MismatchError("the two routes disagree, so no value is claimed")
        self.status = status
        self._text, self._recipe, self._options, self._found = text, recipe, options, found

    def _again(self, options: Options, exact: bool = False) -> _native.Evaluation:
        function, arguments = self._recipe
        return function(*arguments, settings(options, exact))

    def _evaluation(self) -> _native.Evaluation:
        if self._found is None:
            self._found = self._again(self._options)
        return self._found

    @cached_property
    def _bounds(self) -> tuple[str, str, str]:
        return self._evaluation().bounds()

    @cached_property
    def _exact(self) -> _Exact:
        return self._evaluation().exact()

    @cached_property
    def _short_fraction(self) -> Fraction | None:
        return _fraction(self._exact)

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
        fraction = self._short_fraction
        if fraction is None:
            fraction = _fraction(self._again(self._options, exact=True).exact())
        if fraction is None:
            raise ValueError('the fraction is too long, or method="series" does not give it')
        return fraction

    def __str__(self) -> str:
        return self._text or ""

    def __repr__(self) -> str:
        if self.status == "enclosed":
            return f"<fprec.Value in [{self._bounds[0]}, {self._bounds[1]}], enclosed>"
        return f"<fprec.Value {self._text}, {self.status}>"

    def _narrowing(self, places: int) -> Iterator[tuple[str, str, str]]:
        yield self._bounds
        for guard in () if self.status == "enclosed" else _GUARD_DIGITS:
            digits = max(self._options.digits, places + max(self.upper.adjusted(), 0)) + guard
            yield self._again(self._options._replace(digits=digits)).bounds()

    def __format__(self, spec: str) -> str:
        """With a precision it rounds the true value, and computes more digits if that needs them."""
        precision = _PRECISION.search(spec)
        if precision is None:
            return format(self.decimal, spec) if spec else str(self)
        for lower, upper, _ in self._narrowing(int(precision[1])):
            text = format(Decimal(lower), spec)
            if text == format(Decimal(upper), spec):
                return text
        raise ValueError(f"the bounds {self.lower} and {self.upper} do not decide '{spec}'")

    @property
    def _identity(self) -> object:
        """Values that share this are equal."""
        fraction = self._short_fraction
        return (self.exact or self._recipe) if fraction is None else fraction

    def _ends(self) -> tuple[_Number, _Number]:
        fraction = self._short_fraction
        return (self.lower, self.upper) if fraction is None else (fraction, fraction)

    def _is(self, other: Any, *wanted: int) -> bool:
        """Whether the sign of the difference is proven to be one of these."""
        if isinstance(other, Proven):
            identity, (least, most) = other._identity, other._ends()
        elif isinstance(other, Integral | _Number):
            identity = least = most = int(other) if isinstance(other, Integral) else other
        else:
            return NotImplemented  # type: ignore[no-any-return]
        if self._identity == identity:
            return 0 in wanted
        # A Decimal refuses to be ordered against a NaN.
        if isinstance(least, Decimal | float) and Decimal(least).is_nan():
            return False
        low, high = self._ends()
        return (high < least and -1 in wanted) or (low > most and 1 in wanted)

    def __eq__(self, other: object) -> bool:
        return self._is(other, 0)

    def __ne__(self, other: object) -> bool:
        return self._is(other, -1, 1)

    def __lt__(self, other: object) -> bool:
        return self._is(other, -1)

    def __le__(self, other: object) -> bool:
        return self._is(other, -1, 0)

    def __gt__(self, other: object) -> bool:
        return self._is(other, 1)

    def __ge__(self, other: object) -> bool:
        return self._is(other, 0, 1)

    def __hash__(self) -> int:
        return hash(self._identity)

    def __bool__(self) -> bool:
        return not self._is(0, 0)
