"""What is proven about a value: its digits, its bounds, and its roundings."""

import operator
import re
import sys
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Context, Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from typing import Any, SupportsIndex, overload

from fprec import _native, _numbers, _operands
from fprec._errors import MismatchError, UndecidedError
from fprec._inputs import Options, settings
from fprec._order import Ordered

# A function, and its arguments before the settings.
Recipe = tuple[Callable[..., _native.Evaluation], tuple[Any, ...]]

# An exact value: "number", "sum", "product", "power" or a function's name, and its parts.
Tree = tuple[str, Any]

_PRECISION = re.compile(r"\.(\d+)([a-zA-Z%]?)$")
_CONTEXT = Context(rounding=ROUND_HALF_EVEN, capitals=1)


def _fraction(tree: Tree | None) -> Fraction | None:
    return _numbers.fraction(*tree[1]) if tree and tree[0] == "number" else None


class Proven(Ordered):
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
    def _real(self) -> _native.Real:
        return self._evaluation().real()

    @cached_property
    def _bounds(self) -> tuple[str, str, str]:
        return self._evaluation().bounds()

    @cached_property
    def _exact(self) -> tuple[str, str] | None:
        return self._evaluation().exact()

    @cached_property
    def _tree(self) -> Tree | None:
        # A pickle of version 0.2 has the text alone, so its tree is computed again.
        return self._exact and self._evaluation().tree()

    @cached_property
    def _short_fraction(self) -> Fraction | None:
        return _fraction(self._tree)

    def _long_fraction(self) -> Fraction | None:
        return _fraction(self._again(self._options, exact=True).tree())

    def __getstate__(self) -> dict[str, Any]:
        names = ("_bounds", "_exact", "_tree") if self._found else ()
        known = {name: getattr(self, name) for name in names}
        kept = {name: part for name, part in self.__dict__.items() if name != "_real"}
        return {**kept, **known, "_found": None}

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
            fraction = self._long_fraction()
        if fraction is None:
            raise ValueError('the fraction is too long, or method="series" does not give it')
        return fraction

    def __str__(self) -> str:
        return self._text or ""

    def __repr__(self) -> str:
        if self.status == "enclosed":
            return f"<fprec.Value in [{self._bounds[0]}, {self._bounds[1]}], enclosed>"
        return f"<fprec.Value {self._text}, {self.status}>"

    def _decimal_at(self, places: int) -> Decimal:
        sign, digits, _ = Decimal(self._whole(places, "nearest")).as_tuple()
        return Decimal((sign, digits, -places))

    def _whole(self, places: int, round: str) -> int:
        if abs(places) > sys.maxsize:
            raise ValueError("that number of places is past the limit")
        rounded = self._real.round(places, round)
        if rounded is None:
            raise UndecidedError(
                f"the bounds {self.lower} and {self.upper} do not decide {places} decimal places"
            )
        return int(rounded, 16)

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: SupportsIndex) -> Decimal: ...
    def __round__(self, places: SupportsIndex | None = None) -> int | Decimal:
        """The true value to that many places, with ties to even."""
        if places is None:
            return self._whole(0, "nearest")
        return self._decimal_at(operator.index(places))

    def __floor__(self) -> int:
        return self._whole(0, "down")

    def __ceil__(self) -> int:
        return self._whole(0, "up")

    def _rounded_for(self, precision: int, kind: str) -> Decimal:
        if kind in ("f", "F", "%"):
            rounded = self._decimal_at(precision + 2 * (kind == "%"))
            is_below = not rounded and self._real.compare(_operands.real(0)) == -1
            return rounded.copy_negate() if is_below else rounded
        digits = max(precision + (kind in ("e", "E")), 1)
        options = self._options._replace(digits=digits, round="nearest")
        text, status = self._real.evaluate(settings(options)).outcome()
        if text is None or status == "enclosed":
            raise UndecidedError(
                f"the bounds {self.lower} and {self.upper} do not decide {digits} digits"
            )
        # A Decimal zero shows its exponent, shifted by the precision.
        return Decimal(text) or Decimal((0, (0,), 1 - digits))

    def __format__(self, spec: str) -> str:
        """With a precision it rounds the true value, and computes more digits if that needs them."""
        if not spec:
            return str(self)
        precision = _PRECISION.search(spec)
        number = self._rounded_for(int(precision[1]), precision[2]) if precision else self.decimal
        with localcontext(_CONTEXT):
            return format(number, spec)
