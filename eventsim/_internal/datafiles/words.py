"""The words that publishers use in headings and labels, mainly in English and French.

This file also has the functions that simplify a text before it is looked up.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from ..model.parameters import Kind

_UNSEEN = re.compile(
    "[\u200b-\u200f\u2060\ufeff\u00ad\u00b9\u00b2\u00b3\u2070-\u2079\u0300-\u036f]"
)
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_FOOTNOTE = re.compile(r"(?<=[a-z.+)])( \d\d?)+$|\s*[(\[][\d, ]+[)\]]$|[*\u2020\u2021]+$")
BOUNDARY = re.compile(r"[\s_.:,/()\[\]-]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)")
"""The boundary between the words of a heading such as `mx_female`, `LExMale` or `Y2015`."""


@lru_cache(maxsize=2**16)
def fold(text: str) -> str:
    """A text in lower case, without accents, superscripts, extra spaces or special dashes."""
    plain = _UNSEEN.sub("", unicodedata.normalize("NFKD", _UNSEEN.sub("", text)))
    return " ".join(_DASHES.sub("-", plain).casefold().split())


def key(text: str) -> str:
    """A text's letters and digits in lower case, by which to look up a known word.

    Most signs are dropped, so compare users' labels with `spelling.alike` instead.
    """
    return re.sub(r"(?<!^)-|-(?!\d)|[^\w-]|_", "", fold(text))


def words(text: str) -> list[str]:
    """The words of a heading, folded: `mx_Female` gives `mx` and `female`."""
    return re.findall(r"[^\W_]+", fold(" ".join(BOUNDARY.split(text))))


def without_footnote(text: str) -> str:
    """A text, folded, without a footnote's number or mark at its end."""
    return _FOOTNOTE.sub("", fold(text))


@lru_cache(maxsize=2**16)
def forms(text: str) -> tuple[str, ...]:
    """A text, then its shorter forms: without a footnote, without an aside, and in each language.

    The last is for a bilingual heading such as `Sex/Sexe`.
    """
    bare = without_footnote(text)
    found = [text, bare, re.sub(r"\(.*\)|\[.*\]", "", bare)]
    found += bare.split("/") if re.fullmatch(r"[^\d/]{3,}/[^\d/]{3,}", bare) else []
    return tuple(dict.fromkeys(found))


@lru_cache(maxsize=2**16)
def keys(text: str) -> tuple[str, ...]:
    """The `key` of each of a text's `forms`."""
    return tuple(dict.fromkeys(map(key, forms(text))))


def _pattern(*choices: str) -> re.Pattern[str]:
    return re.compile("|".join(choices))


_ROLES = {
    "sex": _pattern("sexe?(atbirth|alanaissance)?", "gender", "genre", "geschlecht|sexo|sesso"),
    "age": _pattern(
        "x",
        "(exact|single|start)?ages?(x|groups?|grp|band|class|interval|range|(in)?years|ans)?",
        "(groupes?|tranches?|classes?)d?ages?|(vollendetes)?alter|edad|idade|leeftijd",
        "age(attimeof|atlast|(at)?nextbirthday|lastbirthday|ofmother|groupof|delamere|aumoment|audeces).*",
    ),
    "year": _pattern(
        "(calendar)?year|yr|annee|time|jahr",
        "(ref|reference|time)?(date|period)",
        "periode(dereference)?",
    ),
    "duration": _pattern("duration(years)?", "duree"),
    "place": _pattern("geo(graph.*)?", "prov(ince.*)?", "region", "location"),
    "origin": _pattern(".*origine?", "from", "de"),
    "destination": _pattern(".*destination", "to", "vers"),
}
_BOOKKEEPING = _pattern(
    "(sub|loc|var|uom|scalar)?id",
    "(identificateur|unitede|facteur|unnamed|marginoferror|margederreur).*",
    "dguid|uom|scalarfactor|vector|vecteur|coordinate|coordonnees?|status|statut|symbole?",
    "terminated|termine|decimale?s|midperiod|index|row|se|unreliable|notes?|comments?|source|",
)
_SUMMARIES = _pattern(
    "(grand|sub|sous)?tota(l|ux).*",
    "all(ages?|sexes|genders|years|persons|provinces)?",
    "both(sexes)?|(les)?deuxsexes|insgesamt|ambossexos|ensemble|tous(les)?(ages)?|canada|ca|sum",
    "(median|average|mean)(age)?|age(median|moyen)|moyenne",
    "(age)?(notstated|unknown|nondeclare|inconnu)",
)


def roles(heading: str) -> set[str]:
    """The usual dimensions, such as `sex`, `age`, `year` or `place`, that a heading names."""
    return {role for role, known in _ROLES.items() if any(map(known.fullmatch, keys(heading)))}


def is_bookkeeping(heading: str) -> bool:
    """Whether a heading is that of a publisher's own column, such as `DGUID` or `Status`."""
    return bool(_BOOKKEEPING.fullmatch(key(heading)))


def parts(label: str) -> list[str]:
    """The `forms` of a label, and of its first and last parts if it has commas.

    An example is `Canada, place of residence`.
    """
    first, *rest = label.split(",")
    return [*forms(label), *forms(first), *forms(rest[-1])] if rest else list(forms(label))


def is_summary(label: str) -> bool:
    """Whether a label is that of a total, an average or a remainder such as `Not stated`."""
    return any(_SUMMARIES.fullmatch(key(part)) for part in parts(label))


VALUE_NAMES = {"value", "values", "valeur", "paramvalue", "obsvalue"}
LIFE_TABLE_KINDS: dict[str, Kind] = {"mx": "rate", "nmx": "rate"}
LIFE_TABLE_KINDS |= dict.fromkeys(("qx", "nqx"), "band_probability")
_KINDS: dict[str, Kind] = dict.fromkeys(
    ("rate", "rates", "hazard", "taux", "asfr", "deathrate"), "rate"
)
_KINDS |= dict.fromkeys(
    ("probability", "probabilities", "prob", "probabilite", "probabilites", "probdeath"),
    "probability",
)
_SURVIVAL = {"survival", "surviving", "survie"}
_NOT_RISKS = {*_SURVIVAL, "error", "erreur", "se", "sd", "deviation"}
_NOT_RISKS |= {"lower", "upper", "lcl", "ucl", "ci"}
_PLAIN_WORDS = {*_KINDS, "death", "deaths", "mortality", "dying", "fertility", "birth", "central"}
_PLAIN_WORDS |= {"annual", "yearly", "age", "specific", "of", "per", "population", "person", "year"}
_PLAIN_WORDS |= {"de", "deces", "mortalite", "fecondite", "pour", "between", "and", "x", "n"}


def life_table_column(text: str) -> str | None:
    """The symbol `mx`, `qx`, `nmx` or `nqx`, if a heading has just one of them."""
    found = {key(text), *words(text)}
    found |= {
        f"{letter}x"
        for letter in re.findall(r"(?:\b|(?<=\d))([qm])(?:x|\(x(?:, ?n)?\))(?!\w)", fold(text))
    }
    found -= {"nqx", "nmx"} if found & {"qx", "mx"} else set()
    names = found & LIFE_TABLE_KINDS.keys()
    return names.pop() if len(names) == 1 and not found & _NOT_RISKS else None


_FUNCTIONS = {
    "e": "ex",
    "E": "ex",
    "p": "px",
    "P": "px",
    "l": "lx",
    "L": "Lx",
    "T": "Tx",
    "S": "lx",
}


@lru_cache(maxsize=2**12)
def life_table_function(text: str) -> str | None:
    """Which of `mx`, `qx`, `px`, `lx`, `Lx`, `Tx` and `ex` a heading is, by symbol or in words."""
    if name := life_table_column(text):
        return name
    if set(words(text)) & (_NOT_RISKS - _SURVIVAL):
        return None
    plain = unicodedata.normalize("NFKD", text)
    for part in (
        plain,
        *re.findall(r"\[(.*)\]|$", plain),
        *re.findall(r"\((.*?)\)", plain),
        plain.split(" - ")[0],
    ):
        if found := re.fullmatch(
            r"([nN]|\d+)?([eEpPlLTS])[o0]?([xX])n?", re.sub(r"[\W_]", "", part)
        ):
            # `nlx` is for a band, so it is years lived. In capitals, `LX` may be either.
            if found[2] in "lL" and (found[1] or found[3] == "X"):
                return "Lx" if found[1] else "lx"
            return _FUNCTIONS[found[2]]
    if re.search("expectancy|expectationoflife|esperan[cz]ade|lebenserwartung", key(text)):
        return "ex"
    if re.search("survivors|survivants|uberlebende|numbers?(surviving|oflives|alive)", key(text)):
        return "lx"
    return "px" if _SURVIVAL & set(words(text)) else None


def kind_of(text: str) -> Kind | None:
    """The kind of values, rates or probabilities, that a heading or title speaks of, if any."""
    if name := life_table_column(text):
        return LIFE_TABLE_KINDS[name]
    found = set(words(text))
    kinds = {_KINDS[word] for word in found & _KINDS.keys()}
    return kinds.pop() if len(kinds) == 1 and not found & _NOT_RISKS else None


def is_plain_name(text: str) -> bool:
    """Whether a heading has only the usual words for a risk: `Death rate`, not `Growth rate`."""
    return all(word in _PLAIN_WORDS or word.isdigit() for word in words(text))


def unit_of(text: str) -> int | None:
    """The base of the rates that a text speaks of, if any: 1000 for `per 1,000`, 100 for `%`."""
    text = fold(text).replace("_", " ")
    if found := re.search(r"(?:per|pour|par|p\.|/) ?(10{0,2}(?:[ ,.]?000)+|100)(k?)(?!\d)", text):
        return int(re.sub(r"\D", "", found[1])) * (1000 if found[2] else 1)
    if re.search(r"(per|pour) (hundred thousand|cent mille)", text):
        return 100_000
    if re.search(r"(per|par) million", text):
        return 10**6
    if re.search(
        r"\u2030|per (thousand|mille)|pour mille|x ?1[ ,]?000\b(?![ ,]\d)|^1000 ?[qm]", text
    ):
        return 1000
    in_per_cent = r"(?<!\d)(?<!\d )%|\b(per ?cent|pourcentage|percentage|pct)\b(?! interest)"
    return 100 if re.search(in_per_cent, text) else None


def multiplier_of(text: str) -> int | None:
    """The multiplier that a text gives its figures, if any: 1000 for `thousands` or `(x 1,000)`."""
    text = fold(text)
    if re.fullmatch("millions", text) or re.search(r"\(x ?1[ ,]000[ ,]000\)", text):
        return 10**6
    return 1000 if re.fullmatch(r"thousands|milliers|.*\(x ?1[ ,]000\).*", text) else None


_PLACES = (
    "NL|10|Newfoundland and Labrador|Newfoundland|Terre-Neuve-et-Labrador|Terre-Neuve|NF|Nfld|TNL",
    "PE|11|Prince Edward Island|Ile-du-Prince-Edouard|PEI|IPE",
    "NS|12|Nova Scotia|Nouvelle-Ecosse|NE",
    "NB|13|New Brunswick|Nouveau-Brunswick",
    "QC|24|Quebec|Que|PQ",
    "ON|35|Ontario|Ont",
    "MB|46|Manitoba|Man",
    "SK|47|Saskatchewan|Sask",
    "AB|48|Alberta|Alta|Alb",
    "BC|59|British Columbia|Colombie-Britannique|CB",
    "YT|60|Yukon|Yukon Territory|YK|Yn",
    "NT|61|Northwest Territories|Territoires du Nord-Ouest|NWT|TNO",
    "NU|62|Nunavut|Nvt",
)
_SEXES = (
    "female|females|fmle|f|w|woman|women|girl|girls|femme|femmes|filles|feminin|sexe feminin"
    "|weiblich|frauen|mujer|mujeres|femmine|vrouwen",
    "male|males|mle|m|h|man|men|boy|boys|homme|hommes|garcons|masculin|sexe masculin"
    "|mannlich|manner|hombre|hombres|maschi|mannen",
)
_FLAGS = ("false|no|n|f|off|0|non|faux", "true|yes|y|t|on|1|oui|vrai")
SYNONYMS = [frozenset(map(key, each.split("|"))) for each in (*_SEXES, *_PLACES)]
"""Groups of names that mean the same level: one for each sex, province and territory."""
FLAGS = {word: float(value) for value, each in enumerate(_FLAGS) for word in each.split("|")}
FLAGS |= {"0.0": 0.0, "1.0": 1.0}
MISSING = {"", ".", "..", "...", "-", "--", "?", "x", "f", "na", "n/a", "n.a.", "nd", "n.d."}
"""The texts, once folded, that mark a missing value."""
MISSING |= {"nan", "null", "none", "#n/a", "missing", "not available", "s.o."}
