"""N-Triples lines and canonical literals, as src/terms has them. Spark SQL has no NFC and no unbounded numbers.

Inside the job a term is its N-Triples text, but a literal has no escapes: its last quote ends it.
"""
import calendar
import math
import re
import struct
import unicodedata
from collections import namedtuple
from decimal import ROUND_HALF_UP, Context, Decimal

XSD = "http://www.w3.org/2001/XMLSchema#"
SPACE = "\t\n\v\f\r \xa0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff" + "".join(map(chr, range(0x2000, 0x200B)))
INTEGER_RANGES = {
    "integer": (-math.inf, math.inf),
    "nonPositiveInteger": (-math.inf, 0),
    "negativeInteger": (-math.inf, -1),
    "nonNegativeInteger": (0, math.inf),
    "positiveInteger": (1, math.inf),
}
for name, bits in ("byte", 8), ("short", 16), ("int", 32), ("long", 64):
    INTEGER_RANGES[name] = (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
    INTEGER_RANGES["unsigned" + name.title()] = (0, 2**bits - 1)

YEAR, MONTH, DAY = r"(?P<year>-?\d{1,5})", r"-(?P<month>\d\d?)", r"-(?P<day>\d\d?)"
TIME = r"T(?P<hour>\d\d):(?P<minute>[0-5]\d):(?P<second>[0-5]\d(?:\.\d+)?)"
ZONE = r"(?P<zone>Z|[+-](?:0\d|1[0-4]):[0-5]\d)?"
# A precision counts the parts: year, month, day and time.
CALENDARS = {
    "gYear": (1, YEAR + "(?:-01-01T00:00:00)?"),
    "gYearMonth": (2, YEAR + MONTH + "(?:-01T00:00:00)?"),
    "date": (3, YEAR + MONTH + DAY),
    "dateTime": (4, YEAR + MONTH + DAY + TIME),
    "dateTimeStamp": (4, YEAR + MONTH + DAY + TIME),
}
Moment = namedtuple("Moment", "precision year month day hour minute second zone")

UNICODE_ESCAPE = r"\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}"
ILLEGAL_IN_IRI = r'\x00- <>"{}|^`\\'
IRI = rf"<[A-Za-z][A-Za-z\d+.-]*:(?:[^{ILLEGAL_IN_IRI}]|{UNICODE_ESCAPE})*>"
NODE = rf'{IRI}|_:[^\s<>"]*[^\s<>".]'
LITERAL = rf"\"(?:[^\"\\]|\\[tbnrf\"'\\]|{UNICODE_ESCAPE})*\"(?:@[A-Za-z]+(?:--?[A-Za-z\d]+)*|\^\^{IRI})?"
LINE = re.compile(rf"\s*({NODE})\s*({IRI})\s*({NODE}|{LITERAL})\s*(?:{NODE})?\s*\.\s*(?:#.*)?", re.ASCII)


def unescape(text):
    def character(escape):
        code = escape[1]
        return chr(int(code[1:], 16)) if len(code) > 1 else dict(zip("tbnrf", "\t\b\n\r\f")).get(code, code)

    if "\\" not in text:
        return text
    text = re.sub(r"\\(u.{4}|U.{8}|.)", character, text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def split(literal):
    """The lexical form, and what follows it."""
    lexical, _, suffix = literal[1:].rpartition('"')
    return lexical, suffix


def xsd_name(suffix):
    return suffix[len(XSD) + 3 : -1] if suffix.startswith("^^<" + XSD) else None


def typed(lexical, name):
    return f'"{lexical}"^^<{XSD}{name}>'


def single(amount):
    try:
        return struct.unpack("f", struct.pack("f", amount))[0]
    except OverflowError:
        return math.copysign(math.inf, amount)


def floating_text(amount, kind):
    amount = single(amount) if kind == "float" else amount
    if not math.isfinite(amount):
        return "NaN" if math.isnan(amount) else "INF" if amount > 0 else "-INF"
    if kind == "float":
        shorter = (float(Context(size, ROUND_HALF_UP).create_decimal(amount)) for size in range(1, 10))
        amount = next(each for each in shorter if single(each) == amount)
    exact = Decimal(repr(amount))
    digits = "".join(map(str, exact.as_tuple().digits)).strip("0") or "0"
    return f"{'-' * exact.is_signed()}{digits[0]}.{digits[1:] or 0}E{exact.adjusted() if amount else 0}"


def number_kind(name):
    return "integer" if name in INTEGER_RANGES else name if name in ("decimal", "float", "double") else None


def number_text(text, kind):
    if kind in ("float", "double"):
        is_valid = re.fullmatch(r"[+-]?(INF|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?)|NaN", text, re.ASCII)
        return is_valid and floating_text(float(text), kind)
    parts = re.fullmatch(r"([+-]?)(?=\.?\d)(\d*)(\.\d*)?", text, re.ASCII)
    if not parts or (parts[3] and kind == "integer"):
        return None
    whole, fraction = parts[2].lstrip("0") or "0", (parts[3] or ".")[1:].rstrip("0") or "0"
    sign = "-" if parts[1] == "-" and whole + fraction != "00" else ""
    return sign + whole + ("" if kind == "integer" else "." + fraction)


def moment_of(text, name):
    """The calendar repeats every 400 years, which brings any year within Python's range."""
    precision, pattern = CALENDARS.get(name, (0, None))
    found = pattern and re.fullmatch(pattern + ZONE, text, re.ASCII)
    if not found:
        return None
    parts = {"month": 1, "day": 1, "hour": 0, "minute": 0, "second": "00", **found.groupdict()}
    year, month, day, hour, minute = (int(parts[key]) for key in Moment._fields[1:6])
    second = parts["second"].rstrip("0").rstrip(".") if "." in parts["second"] else parts["second"]
    zone = parts["zone"] if precision > 2 else None
    zone = zone and (0 if zone == "Z" else int(zone[0] + "1") * (int(zone[1:3]) * 60 + int(zone[4:])))
    days = calendar.monthrange(2000 + year % 400, month)[1] if 1 <= month <= 12 else 0
    if not 1 <= day <= days or (hour >= 24 and (hour, minute, second) != (24, 0, "00")):
        return None
    if hour == 24:
        year, month, day = (year, month, day + 1) if day < days else (year + month // 12, month % 12 + 1, 1)
    return Moment(precision, year, month, day, hour % 24, minute, second, zone)


def moment_text(moment):
    precision, year, month, day, hour, minute, second, zone = moment
    parts = [f"{'-' * (year < 0)}{abs(year):04}", f"-{month:02}", f"-{day:02}", f"T{hour:02}:{minute:02}:{second}"]
    offset = "" if zone is None else f"{'+-'[zone < 0]}{abs(zone) // 60:02}:{abs(zone) % 60:02}" if zone else "Z"
    return "".join(parts[:precision]) + offset


def as_day(moment):
    """The day that a date or a midnight stands for."""
    is_day = moment.precision > 2 and (moment.hour, moment.minute, moment.second) == (0, 0, "00")
    return moment._replace(precision=3, zone=None) if is_day else None


def canonical(term, languages):
    """The form that joins use."""
    term = typed_form(term, languages)
    if term is None or term[0] != '"':
        return term
    lexical, suffix = split(term)
    name = xsd_name(suffix)
    if name in INTEGER_RANGES and number_text(lexical, "integer"):
        low, high = INTEGER_RANGES[name]
        return typed(lexical, "integer") if low <= Decimal(lexical) <= high else term
    moment = moment_of(lexical, name)
    day = moment and as_day(moment)
    return typed(moment_text(day), "date") if day else term


def typed_form(term, languages):
    """Spelled canonically, but with its own type and zone."""
    if term is None or term[0] != '"':
        return term
    lexical, suffix = split(term)
    name, text = xsd_name(suffix), lexical.strip(SPACE)
    if name == "boolean":
        form = {"true": "true", "1": "true", "false": "false", "0": "false"}.get(text)
    elif number_kind(name):
        form = number_text(text, number_kind(name))
    else:
        moment = moment_of(text, name)
        form = moment and moment_text(moment)
    return f'"{form or unicodedata.normalize("NFC", lexical)}"{"" if suffix[1:] in languages else suffix}'


def parse_line(line, scope, languages):
    """Subject, predicate, and the object: canonical, as written, and in typed form. Nothing for a bad line."""

    def term(text):
        if text[0] == "_":
            return "_:" + re.sub(r"\W", lambda other: f"u-{ord(other[0]):04X}", scope + text[2:], flags=re.ASCII)
        if text[0] == "<":
            return "<" + re.sub(f"[{ILLEGAL_IN_IRI}]", lambda bad: f"\\u{ord(bad[0]):04X}", unescape(text[1:-1])) + ">"
        lexical, suffix = split(text)
        suffix = "^^" + term(suffix[2:]) if suffix.startswith("^") else suffix.lower()
        return f'"{unescape(lexical)}"{"" if xsd_name(suffix) == "string" else suffix}'

    found = LINE.fullmatch(line)
    if not found:
        return None
    subject, predicate, written = map(term, found.groups())
    return subject, predicate, canonical(written, languages), written, typed_form(written, languages)
