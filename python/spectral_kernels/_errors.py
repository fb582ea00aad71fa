"""What can go wrong, beside ValueError for bad input and RuntimeError for a fault in Kernels itself."""


class KernelsWarning(UserWarning):
    """A doubt about the data or the question. The answer stands only if the doubt is unfounded."""


class NoSpectrumFits(Exception):
    """No non-negative spectrum fits the data. The message says what the data show of the cause."""

    report = ""
    """The details, where `check` or `verify` raised this."""


class Rejected(ValueError):
    """A claim of a result file could not be proved again."""
