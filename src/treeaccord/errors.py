"""The exceptions that treeaccord raises."""


class TreeAccordError(Exception):
    """Base of every error that treeaccord raises."""


class InputError(TreeAccordError):
    """A file or tree that cannot be read.

    Attributes
    ----------
    cause
        What is wrong, and the fix where there is one.
    source, line, column
        Where it is wrong, as far as known. Lines and columns count from 1.
    """

    def __init__(
        self,
        cause: str,
        source: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(cause, source, line, column)
        self.cause, self.source, self.line, self.column = cause, source, line, column

    def __str__(self) -> str:
        place = [self.source] if self.source else []
        if self.line is not None:
            place.append(f"line {self.line}")
        if self.column is not None:
            place.append(f"column {self.column}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class UsageError(TreeAccordError, ValueError):
    """An option that makes no sense, alone or for these trees."""


class LimitError(TreeAccordError):
    """Time or memory ran out where there is no partial result to return."""


class InternalError(TreeAccordError):
    """A fault in treeaccord itself, such as an answer that fails its own verification."""


def require_count(number: int, what: str) -> None:
    if not hasattr(number, "__index__") or number < 0:
        raise UsageError(f"the number of {what} must be a whole number from 0 up, not {number!r}")
