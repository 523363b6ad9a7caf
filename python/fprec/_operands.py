"""Other libraries' numbers, read as the exact numbers that they are."""

import math
import operator
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from fprec import _inputs, _native

# A float of another library can have an exponent of billions. Past these it is only bounded, by the
# first power, which is the smaller. Writing either out takes under a second.
_FARTHEST = {2: 4_000_000, 10: 1_250_000}

# The digits of each attempt on a constant or an expression of another library.
_SYMBOLIC_DIGITS = 50, 400, 3000

# What another library evaluates is trusted to this many digits fewer than it was asked for.
_SPARE_DIGITS = 10

# A float here is infinite or NaN.
End = _native.Real | float


class Span(NamedTuple):
    """An interval that holds a number. The two ends of a point are one object."""

    low: End
    high: End
    is_open: bool = False


def real(above: Any, below: Any = 1) -> _native.Real:
    return _native.Real(f"{int(above):x}", f"{int(below):x}")


def library(x: object) -> str:
    return str(type(x).__module__).partition(".")[0]


def rational(x: Any) -> Fraction | None:
    """An integer or a fraction of any system."""
    if _inputs.is_float(x):
        return None
    parts = [getattr(x, part, None) for part in ("numerator", "denominator")]
    try:
        # Sage has methods where the others have attributes.
        above, below = (operator.index(part() if callable(part) else part) for part in parts)  # type: ignore[arg-type]
    except TypeError:
        return None
    return x if isinstance(x, Fraction) and type(x.numerator) is int else Fraction(above, below)


def _point(x: End) -> Span:
    return Span(x, x)


def _scaled(mantissa: Any, base: int, exponent: Any) -> Span:
    """mantissa · base^exponent."""
    m, e, far = int(mantissa), int(exponent), _FARTHEST[base]
    if m == 0:
        return _point(real(0))
    if e > far or e + m.bit_length() < -far:
        sign, large = -1 if m < 0 else 1, 1 << _FARTHEST[2]
        inner = real(sign * large if e > 0 else 0)
        outer: End = sign * math.inf if e > 0 else real(sign, large)
        return Span(inner, outer, True) if m > 0 else Span(outer, inner, True)
    return _point(real(m * base**e) if e >= 0 else real(m, base**-e))


def _mpf(parts: tuple[Any, ...]) -> Span:
    import mpmath

    negative, mantissa, exponent, _ = parts
    if exponent and not mantissa:
        return _point(float(mpmath.mp.make_mpf(parts)))
    return _scaled(-mantissa if negative else mantissa, 2, exponent)


def _ball(x: Any) -> Span:
    """A ball of python-flint."""
    if not x.mid().is_finite():
        return _point(float(x.mid()))
    mid, rad = x.mid().man_exp(), x.rad().man_exp() if x.is_finite() else None
    center = _scaled(mid[0], 2, mid[1])
    if x.is_exact():
        return center
    radius = _scaled(rad[0], 2, rad[1]).high if rad else math.inf

    def moved(end: End, name: str, infinity: float) -> End:
        if isinstance(end, float) or isinstance(radius, float):
            return infinity
        return end.apply(name, radius)

    return Span(moved(center.low, "sub", -math.inf), moved(center.high, "add", math.inf))


def _span(x: Any) -> Span | None:
    """A real number, or an interval, that is given in full."""
    fraction = rational(x)
    if fraction is not None:
        return _point(real(fraction.numerator, fraction.denominator))
    if isinstance(x, Decimal):
        sign, digits, exponent = x.as_tuple()
        if isinstance(exponent, str):
            return _point(math.nan if x.is_nan() else float(x))
        return _scaled(Decimal((sign, digits, 0)), 10, exponent)
    if library(x) == "flint" and hasattr(x, "man_exp"):
        if hasattr(x, "rad"):
            return _ball(x)
        return _scaled(x.man_exp()[0], 2, x.man_exp()[1]) if x.is_finite() else _point(float(x))
    if hasattr(x, "as_mantissa_exp") and x.is_finite():
        mantissa, exponent = x.as_mantissa_exp()
        return _scaled(mantissa, 2, exponent)
    if hasattr(x, "_mpi_"):
        low, high = map(_mpf, x._mpi_)
        return low if x._mpi_[0] == x._mpi_[1] else Span(low.low, high.high)
    if library(x) != "gmpy2" and hasattr(x, "_mpf_"):
        return _mpf(x._mpf_)
    if hasattr(x, "as_integer_ratio"):
        try:
            return _point(real(*x.as_integer_ratio()))
        except (OverflowError, ValueError):
            return _point(float(x))
    return None


def _around(x: Any, digits: int) -> Span:
    """What is known of a number from an mpf or a Float with that many digits of it."""
    negative, mantissa, exponent, _ = x._mpf_
    shift = 4 * digits
    center = int(-mantissa if negative else mantissa) << shift
    error = abs(center) // 10 ** (digits - _SPARE_DIGITS)
    low, high = (_scaled(end, 2, exponent - shift) for end in (center - error, center + error))
    return Span(low.low, high.high)


def _symbolic(x: Any) -> Iterator[Span]:
    for digits in _SYMBOLIC_DIGITS:
        try:
            found = x(dps=digits) if library(x) == "mpmath" else x.evalf(digits, strict=True)
        except ArithmeticError:
            return
        if hasattr(found, "_mpf_") and found != 0:
            yield _around(found, digits)


def exact_sympy(x: Any) -> Any:
    """The expression with each Float as the fraction that it is."""
    import sympy

    return x.xreplace({atom: sympy.Rational(atom) for atom in x.atoms(sympy.Float)})


def split(x: Any) -> tuple[Any, Any]:
    """The real and the imaginary part. The second is None for a type that has none."""
    if library(x) == "numpy" and getattr(x, "ndim", None) == 0:
        x = x[()]
        x = bool(x) if getattr(x, "dtype", None) == bool else x
    if library(x) == "sympy" and getattr(x, "is_number", False) and not x.is_extended_real:
        return (math.nan, None) if x.is_Number else exact_sympy(x).as_real_imag()
    names = {"complex", "complexfloating", "mpc", "_mpc", "ivmpc", "acb"}
    if any(kind.__name__ in names for kind in type(x).__mro__):
        return x.real, x.imag
    return x, None


def spans(x: Any) -> Iterator[Span] | None:
    """Ever narrower intervals around a real number, or None if it is of no known kind."""
    if library(x) == "sympy" and getattr(x, "is_number", False):
        if not x.is_Number:
            x = exact_sympy(x)
        if not x.is_Number:
            return _symbolic(x)
        if not x.is_finite:
            return iter([_point(float(x))])
    # mpmath.pi is π, and not the digits that it would give at the working precision.
    if library(x) == "mpmath" and callable(x) and hasattr(x, "_mpf_") and x is not x.context.eps:
        return _symbolic(x)
    span = _span(x)
    return None if span is None else iter([span])
