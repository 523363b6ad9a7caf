"""Any rational series."""

import warnings
from typing import SupportsIndex

from fprec import _inputs, _native
from fprec._inputs import Method, Round
from fprec._value import Value

_Series = tuple[str, str, str | None, str | None]


def _evaluate(series: _Series, settings: _native.Settings) -> _native.Evaluation:
    return _native.sum(*series, settings)[0]


def sum(
    summand: object,
    start: SupportsIndex = 0,
    digits: SupportsIndex = 50,
    *,
    mu: object = None,
    nu: object = None,
    round: Round = "nearest",
    method: Method = "both",
    threads: SupportsIndex | None = None,
) -> Value:
    """The sum of a rational series from `start` to infinity, with the options of `F`.

    >>> sum("(-1)^n/(n+mu)", mu="1/2").exact
    'pi/2'

    Args:
        summand: A rational function of n, perhaps times (-1)^n: text, or from SymPy or Sage.
        start: The first index, from -10^18 to 10^18.
        mu, nu: Exact values for the summand's parameters: integers, fractions or text.
    """
    series = (
        _inputs.formula("summand", summand),
        _inputs.exact("start", start),
        None if mu is None else _inputs.exact("mu", mu),
        None if nu is None else _inputs.exact("nu", nu),
    )
    options = _inputs.options(digits, round, method, threads)
    found, poles = _native.sum(*series, _inputs.settings(options))
    if poles:
        warnings.warn(
            f"the pole at {poles[0]} cancels, so the reduced function is summed", stacklevel=2
        )
    return Value(*found.outcome(), (_evaluate, (series,)), options, found)
