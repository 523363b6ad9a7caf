"""How a true number compares with any other number."""

import math
import warnings
from functools import cached_property
from typing import Any

from fprec import _native, _numbers, _operands
from fprec._errors import UndecidedError, UndecidedWarning
from fprec._operands import End, Span

# What is possible for the sign of a difference. UNORDERED stands for a NaN, or a number not real.
Signs = frozenset[int]
UNORDERED = 2
_ANY: Signs = frozenset({-1, 0, 1})


def _sign(real: _native.Real, end: End) -> int | None:
    if isinstance(end, float):
        return UNORDERED if math.isnan(end) else -1 if end > 0 else 1
    return real.compare(end)


def _signs(real: _native.Real, span: Span) -> Signs:
    low = _sign(real, span.low)
    if low == -1 or span.low is span.high or low == UNORDERED:
        return _ANY if low is None else frozenset({low})
    high = _sign(real, span.high)
    at_end = frozenset() if span.is_open else frozenset({0})
    if high == 1:
        return frozenset({1})
    return at_end | {-1} if low == 0 else at_end | {1} if high == 0 else _ANY


class Ordered:
    """The comparisons of `Value`."""

    @cached_property
    def _real(self) -> _native.Real:
        raise NotImplementedError

    def _equals_expression(self, other: Any) -> bool:
        """Whether the exact value is that expression of SymPy's."""
        raise NotImplementedError

    def _possible(self, other: Any) -> Signs | None:
        if isinstance(other, Ordered):
            return _signs(self._real, Span(other._real, other._real))
        spans = _operands.spans(other)
        if spans is None:
            return None
        signs = _ANY
        for span in spans:
            signs = _signs(self._real, span)
            if len(signs) == 1:
                break
            if _operands.library(other) == "sympy" and self._equals_expression(other):
                return frozenset({0})
        return signs

    def _is(self, other: Any, *wanted: int) -> bool:
        """Whether the sign of the difference is proven to be one of these."""
        is_order = (-1 in wanted) != (1 in wanted)
        part, imaginary = _operands.split(other)
        signs = self._possible(part)
        if signs is None:
            # SymPy would go on with our rounded digits.
            if _operands.library(other) != "sympy" or getattr(self, "exact", None):
                return NotImplemented  # type: ignore[no-any-return]
            if is_order:
                raise TypeError(f"{other} is not a number, so a value cannot be compared with it")
            signs = frozenset({UNORDERED})
        if imaginary is not None:
            span = next(_operands.spans(imaginary) or iter(()), None)
            sides = _ANY if span is None else _signs(_operands.real(0), span)
            if sides != {0}:
                if is_order:
                    raise TypeError(f"{other} is not known to be real, so it has no order")
                signs = signs | {UNORDERED} if 0 in sides else frozenset({UNORDERED})
        if signs.issubset(wanted):
            return True
        if not signs.isdisjoint(wanted):
            message = "no digits decide this comparison, so it is False; the two may be equal"
            warnings.warn(message, UndecidedWarning, stacklevel=3)
        return False

    def __eq__(self, other: object) -> bool:
        return self._is(other, 0)

    def __ne__(self, other: object) -> bool:
        return self._is(other, -1, 1, UNORDERED)

    def __lt__(self, other: object) -> bool:
        return self._is(other, -1)

    def __le__(self, other: object) -> bool:
        return self._is(other, -1, 0)

    def __gt__(self, other: object) -> bool:
        return self._is(other, 1)

    def __ge__(self, other: object) -> bool:
        return self._is(other, 0, 1)

    def __hash__(self) -> int:
        parts = self._real.fraction()
        return self._real.fingerprint() if parts is None else hash(_numbers.fraction(*parts))

    def __bool__(self) -> bool:
        sign = self._real.compare(_operands.real(0))
        if sign is None:
            raise UndecidedError("no digits decide whether this value is zero; see lower and upper")
        return sign != 0
