"""The generators of a submodule, as the text that the library reads."""

from collections.abc import Iterator, Sized
from typing import Any, SupportsIndex

from fprec import _inputs


def _listed(given: Any) -> list[object] | None:
    """The members of a list, of a Gröbner basis of SymPy, or of an ideal of SymPy or Sage."""
    if hasattr(given, "exprs"):
        return list(given.exprs)
    if hasattr(given, "ring") and type(given).__name__.lower().count("ideal"):
        if callable(given.gens):
            return list(given.gens())
        return [given.ring.to_sympy(f) for f in given.gens]
    is_list = isinstance(given, list | tuple | set | frozenset)
    # Some polynomials iterate over their terms, so other iterables must say that they are lists.
    is_other = isinstance(given, Iterator) or (
        isinstance(given, Sized) and hasattr(given, "tolist")
    )
    if is_list or is_other or type(given).__name__ in ("Tuple", "FiniteSet"):
        return list(given)
    return None


def text(given: object, k: SupportsIndex | None, l: SupportsIndex | None) -> str:
    if given is None and k is not None and l is not None:
        exponents = _inputs.whole("k", k), _inputs.whole("l", l)
        if 0 in exponents:
            raise ValueError("k and l must be at least 1")
        return "z^{} - w^{}".format(*exponents)
    if given is None or k is not None or l is not None:
        raise ValueError("give either a polynomial, or both k= and l= for z^k - w^l")
    members = _listed(given)
    if members is None:
        return _inputs.formula("polynomial", given)
    if not members:
        raise ValueError("the list of generators is empty")
    return ", ".join(_inputs.formula("generator", member) for member in members)
