"""Users' arguments, as the numbers and the text that the library reads."""

import operator
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any, Literal, NamedTuple, SupportsIndex

from fprec import _native
from fprec._numbers import spelled

# stubtest takes a Literal of several values for a mismatch.
Round = Literal["nearest"] | Literal["down"] | Literal["up"]  # noqa: PYI030
Method = Literal["both"] | Literal["series"] | Literal["closed"]  # noqa: PYI030
Indices = SupportsIndex | str | Iterable[SupportsIndex]

_LARGEST = 10**18
_FLOAT_IN_TEXT = re.compile(r"\d\.|\.\d|\d[eE][-+]?\d")


def is_float(x: object) -> bool:
    """Whether it is a floating-point number of Python, NumPy, mpmath, SymPy or Sage."""
    kinds = {
        "float",
        "floating",
        "complex",
        "mpf",
        "Float",
        "RealNumber",
        "RealDoubleElement",
        "arb",
    }
    return any(kind.__name__ in kinds for kind in type(x).__mro__)


def _refusal(name: str, x: object, wanted: str) -> ValueError:
    if is_float(x):
        return ValueError(f"{name}: {x} is a float, which may have been rounded; give {wanted}")
    return ValueError(f"{name}: expected {wanted}, and got a {type(x).__name__}")


def _integer(name: str, x: Any) -> int:
    try:
        return operator.index(x)
    except TypeError:
        raise _refusal(name, x, "an integer") from None


def whole(name: str, x: SupportsIndex) -> int:
    """An integer from 0 to 10^18."""
    n = x if type(x) is int else _integer(name, x)
    if not 0 <= n <= _LARGEST:
        _native.count(name, spelled(n))
    return n


def optional(name: str, x: SupportsIndex | None) -> int | None:
    return None if x is None else whole(name, x)


def indices(name: str, given: Indices) -> str:
    """A list as the command line takes it."""
    if isinstance(given, str):
        return given
    if isinstance(given, range) and given and given.step > 0:
        first, last = whole(name, given[0]), whole(name, given[-1])
        return f"{first}..{last}:{min(given.step, _LARGEST)}"
    runs: list[list[int]] = []
    for x in given if isinstance(given, Iterable) else [given]:
        n = whole(name, x)
        if runs and runs[-1][1] + 1 == n:
            runs[-1][1] = n
        else:
            runs.append([n, n])
    return ",".join(f"{first}..{last}" for first, last in runs)


def exact(name: str, x: Any) -> str:
    """An integer, a fraction of any system, a Decimal, or text."""
    if isinstance(x, str | Decimal):
        return str(x)
    parts = [getattr(x, part, None) for part in ("numerator", "denominator")]
    if is_float(x) or any(part is None for part in parts):
        raise _refusal(name, x, 'an integer, a Fraction, or text such as "0.1"')
    # Sage has methods where the others have attributes.
    above, below = (_integer(name, part() if callable(part) else part) for part in parts)
    return spelled(above) if below == 1 else f"{spelled(above)}/{spelled(below)}"


def end(name: str, x: Any) -> str:
    """An end of a range: as for `exact`, or an infinity of any system."""
    try:
        return exact(name, x)
    except ValueError:
        if str(x).lstrip("+-").lower() in {"inf", "infinity", "oo"}:
            return str(x)
        raise _refusal(name, x, "an integer or an infinity") from None


def formula(name: str, x: Any) -> str:
    """Text, or an expression of SymPy or Sage."""
    if isinstance(x, str):
        return x
    text = str(x.as_expr() if hasattr(x, "as_expr") else x)
    if _FLOAT_IN_TEXT.search(text):
        raise ValueError(
            f"{name}: {text} has a float, which may have been rounded; use a Rational, or give text, "
            "in which decimals are exact"
        )
    return text


class Options(NamedTuple):
    """Unlike the library's own settings, these can be pickled."""

    digits: int
    round: str
    method: str
    threads: int | None
    terms: int | None = None


def _settings(options: Options, exact: bool = False) -> _native.Settings:
    return _native.Settings(*options, exact)


def _options(digits: Any, round: Any, method: Any, threads: Any, terms: Any) -> Options:
    counts = optional("threads", threads), optional("terms", terms)
    return Options(whole("digits", digits), str(round), str(method), *counts)


# A loop of single calls repeats its options.
settings: Callable[..., _native.Settings] = lru_cache(maxsize=64)(_settings)
_cached_options: Callable[..., Options] = lru_cache(maxsize=64, typed=True)(_options)


def options(
    digits: SupportsIndex,
    round: Round,
    method: Method,
    threads: SupportsIndex | None,
    terms: SupportsIndex | None = None,
) -> Options:
    try:
        return _cached_options(digits, round, method, threads, terms)
    except TypeError:
        # It could not be a key of the cache.
        return _options(digits, round, method, threads, terms)
