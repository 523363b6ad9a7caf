"""The exponents k and ℓ from the invariants of z^k − w^ℓ."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, SupportsIndex

from fprec import _inputs, _native
from fprec._sequence import Term
from fprec._value import Value


class Recovery(NamedTuple):
    """What the data proves.

    Attributes:
        outcome: "determined", "undetermined" or "inconsistent".
        pair: The exponents in ascending order, if they are determined.
        bounds: The least and the greatest value of each exponent. None is no upper bound.
        generators: Those of the semigroup of k and ℓ, as far as it is known.
        explanation: The reasoning, in sentences whose wording may change.
    """

    outcome: str
    pair: tuple[int, ...] | None
    bounds: tuple[tuple[int, int | None], ...] | None
    generators: tuple[int, ...] | None
    explanation: list[str]


def _written(value: object, floats: bool) -> str:
    if isinstance(value, Value):
        return f"[{value.lower}, {value.upper}]"
    if _inputs.is_float(value) and floats:
        return str(value)
    if _inputs.is_float(value):
        raise ValueError(f"{value} is a float; say how far to trust it, with digits= or tolerance=")
    if hasattr(value, "free_symbols") and not hasattr(value, "denominator"):
        return _inputs.formula("a value", value)
    text = _inputs.exact("a value", value)
    # Without a denominator it would count as a decimal, which may be off in its last place.
    return text if "/" in text or not hasattr(value, "denominator") else f"{text}/1"


def _rows(values: Any) -> Iterable[tuple[Any, object]]:
    if hasattr(values, "columns"):
        if not {"j", "value"} <= set(values.columns):
            raise ValueError("a data frame needs the columns j and value")
        return zip(values["j"], values["value"], strict=True)
    return values.items() if hasattr(values, "items") else enumerate(values)


def recover(
    values: Iterable[object] | Mapping[Any, object] | None = None,
    *,
    descents: Iterable[SupportsIndex] | None = None,
    digits: SupportsIndex | None = None,
    tolerance: object = None,
    threads: SupportsIndex | None = None,
) -> Recovery:
    """Finds k and ℓ from values of the invariants, or from the j at which they fall.

    >>> recover({2: "0.6449", 3: "0.3551", 4: "0.2247"}).pair
    (2, 3)

    Args:
        values: A sequence from `sigma`, a mapping or pandas Series from j to values, a data frame
            with the columns j and value, or a list of values from j = 0 on. A decimal
            may be off by one unit in its last place.
        descents: In place of values: all the descents from j = 1 up to the last one given.
        digits: Trust only that many digits of each value. Floats need this or a tolerance.
        tolerance: The largest absolute error of a value.
    """
    if descents is not None and values is None:
        answer = _native.descents([_inputs.whole("descents", j) for j in descents])
    elif descents is None and isinstance(values, Iterable) and not isinstance(values, str):
        floats = digits is not None or tolerance is not None
        answer = _native.recover(
            [
                (x.j if isinstance(x, Term) else _inputs.whole("j", j), _written(x, floats))
                for j, x in _rows(values)
            ],
            _inputs.optional("digits", digits),
            None if tolerance is None else _written(tolerance, True),
            _inputs.optional("threads", threads),
        )
    else:
        raise ValueError("give either a collection of values or the descents")
    outcome, pair, bounds, generators, explanation = answer
    return Recovery(
        outcome,
        tuple(pair) if pair else None,
        tuple(bounds) if bounds else None,
        tuple(generators) if generators else None,
        explanation,
    )
