"""The package's own errors and warnings."""


class MismatchError(ArithmeticError):
    """The two routes disagree. That means a fault in fprec, in its libraries or in the hardware."""


class UndecidedError(ValueError):
    """No digits decide the answer, as for a value that seems to be zero but is not proven so."""


class UndecidedWarning(RuntimeWarning):
    """No digits decide a comparison, so it is False."""
