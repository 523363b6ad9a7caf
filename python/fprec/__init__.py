"""Proven digits of rational series, and of Yang's numerical invariants over the bidisk.

Every value is the true value, correctly rounded:

>>> import fprec
>>> print(fprec.F(2, 2, digits=12))
0.224670334241
>>> fprec.sum("1/n^4", start=1).exact
'pi^4/90'

Bad input, or a request past a limit, raises ValueError. Long work releases the interpreter's lock,
and stops on Ctrl-C.
"""

from fprec._cells import Cell, F, Table, table
from fprec._errors import MismatchError, UndecidedError, UndecidedWarning
from fprec._native import VERSION as _VERSION
from fprec._recovery import Recovery, recover
from fprec._sequence import Sequence, Term, sigma
from fprec._series import sum
from fprec._spectrum import Spectrum, core
from fprec._value import Value

__all__ = [
    "Cell",
    "F",
    "MismatchError",
    "Recovery",
    "Sequence",
    "Spectrum",
    "Table",
    "Term",
    "UndecidedError",
    "UndecidedWarning",
    "Value",
    "core",
    "recover",
    "sigma",
    "sum",
    "table",
]

__version__: str = _VERSION
