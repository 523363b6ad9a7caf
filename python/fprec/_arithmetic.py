"""The results of arithmetic on values. The library computes; this remembers how, for a pickle."""

import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from fprec import _native, _numbers, _operands
from fprec._inputs import Options, settings
from fprec._value import Value

Operand = Value | Fraction

# An operand, or an operation's name and the positions of earlier steps.
Step = Operand | tuple[str, list[int]]

# Turning a Decimal into a fraction writes out its power of ten.
_LARGEST_EXPONENT = 20_000_000


class Result(Value):
    """A value that came from others. Its digits are computed when they are first needed."""

    def __init__(self, name: str, operands: list[Operand]) -> None:
        first, *rest = (
            x._real if isinstance(x, Value) else _operands.real(x.numerator, x.denominator)
            for x in operands
        )
        self._real = first.apply(name, *rest) if rest else first.abs()
        options = [x._options for x in operands if isinstance(x, Value)]
        self._options = min(options, key=lambda options: options.digits)
        if any(other.round != self._options.round for other in options):
            self._options = self._options._replace(round="nearest")
        self._name, self._operands, self._found = name, operands, None

    def _again(self, options: Options, exact: bool = False) -> _native.Evaluation:
        return self._real.evaluate(settings(options))

    @cached_property
    def _text(self) -> str | None:  # type: ignore[override]
        return self._evaluation().outcome()[0]

    @cached_property
    def status(self) -> str:  # type: ignore[override]
        return self._evaluation().outcome()[1]

    @property
    def exact(self) -> str | None:
        return self._real.expression()

    def _long_fraction(self) -> Fraction | None:
        parts = self._real.fraction()
        return None if parts is None else _numbers.fraction(*parts)

    def _steps(self) -> list[Step]:
        """A flat list, since a long sum is deeper than Python lets a pickle recurse."""
        steps: list[Step] = []
        positions: dict[int, int] = {}
        stack: list[Operand] = [self]
        while stack:
            x = stack[-1]
            operands = x._operands if isinstance(x, Result) else []
            if missing := [y for y in operands if id(y) not in positions]:
                stack += missing
            elif id(stack.pop()) not in positions:
                positions[id(x)] = len(steps)
                earlier = [positions[id(y)] for y in operands]
                steps.append((x._name, earlier) if isinstance(x, Result) else x)
        return steps

    def __reduce__(self) -> tuple[Callable[[list[Step]], Any], tuple[list[Step]]]:
        return _replay, (self._steps(),)

    def _in_system(self, convert: Callable[[Operand], Any]) -> Any:
        """The same steps in another system, for a quotient of sums of constants."""
        steps = [step if isinstance(step, tuple) else convert(step) for step in self._steps()]
        return _replay(steps, lambda name, operands: getattr(operator, name)(*operands))

    def _sympy_(self) -> Any:
        import sympy

        if self._exact is None and self.exact is not None:
            exact = self._in_system(sympy.sympify)
            # An operand with no exact value may have cancelled.
            if not exact.has(sympy.Float):
                return exact
        return super()._sympy_()


def _replay(steps: list[Step], apply: Callable[[str, list[Any]], Any] = Result) -> Any:
    done: list[Any] = []
    for step in steps:
        done.append(apply(step[0], [done[i] for i in step[1]]) if isinstance(step, tuple) else step)
    return done[-1]


def _operand(x: object) -> Operand | None:
    if isinstance(x, Value):
        return x
    if isinstance(x, Decimal) and x.is_finite():
        if abs(x.adjusted()) > _LARGEST_EXPONENT:
            raise ValueError(f"the size of {x} is past the limit of 10^±{_LARGEST_EXPONENT:,}")
        return _numbers.LongFraction(x)
    # These convert a value, and go on in their own system.
    fraction = None if _operands.library(x) in ("sympy", "sage") else _operands.rational(x)
    return None if fraction is None else _numbers.LongFraction(fraction)


def operate(name: str, given: tuple[object, ...]) -> Value:
    for x in given:
        if isinstance(x, float):
            raise TypeError(
                f"{x} is a float, which may have been rounded; use a Fraction, or float() of the value"
            )
    operands = [x for x in map(_operand, given) if x is not None]
    if len(operands) < len(given):
        return NotImplemented  # type: ignore[no-any-return]
    return Result(name, operands)
