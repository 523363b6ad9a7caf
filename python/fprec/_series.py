"""Any rational series."""

import warnings
from typing import SupportsIndex

from fprec import _inputs, _native
from fprec._inputs import Method, Round
from fprec._value import Value

# The text, the two ends, and each parameter with its value.
_Sum = tuple[str, str | None, str | None, list[tuple[str, str]]]


def _evaluate_sum(series: _Sum, settings: _native.Settings) -> _native.Evaluation:
    return _native.sum(*series, settings)[0]


def _evaluate(
    series: tuple[str, str, str | None, str | None], settings: _native.Settings
) -> _native.Evaluation:
    """Pickles of version 0.2 name this function."""
    summand, start, mu, nu = series
    given = [(name, x) for name, x in [("mu", mu), ("nu", nu)] if x is not None]
    return _evaluate_sum((summand, start, None, given), settings)


def sum(
    summand: object,
    start: object = None,
    digits: SupportsIndex = 50,
    *,
    end: object = None,
    round: Round = "nearest",
    method: Method = "both",
    threads: SupportsIndex | None = None,
    **parameters: object,
) -> Value:
    """The sum of a rational series from `start` to `end`, with the options of `F`.

    >>> sum("(-1)^n/(n+mu)", mu="1/2").exact
    'pi/2'
    >>> sum("1/(k+a)", 1, end=3, a=1).fraction
    Fraction(13, 12)

    Args:
        summand: A rational function of the index, perhaps times (-1)^n: text, or from SymPy or
            Sage. Or a whole sum with its range: a sympy.Sum, or text as the command takes it.
        start: The first index, from -10^18 to 10^18, or minus infinity. By default it is 0.
        end: The last index, which is included, or by default infinity.
        parameters: An exact value for each letter but the index: an integer, a fraction or text.
    """
    series = (
        _inputs.formula("summand", summand),
        None if start is None else _inputs.end("start", start),
        None if end is None else _inputs.end("end", end),
        [(name, _inputs.exact(name, x)) for name, x in parameters.items() if x is not None],
    )
    options = _inputs.options(digits, round, method, threads)
    found, poles = _native.sum(*series, _inputs.settings(options))
    if poles:
        warnings.warn(
            f"the pole at {poles[0]} cancels, so the reduced function is summed", stacklevel=2
        )
    return Value(*found.outcome(), (_evaluate_sum, (series,)), options, found)
