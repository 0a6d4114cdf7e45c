"""The built-ins that need the value of a number or date, as src/rules/functions has them. None is SPARQL's error."""
import datetime
import functools
import math
import operator
from collections import namedtuple
from decimal import ROUND_HALF_UP, Context, Decimal

import terms

Value = namedtuple("Value", "kind amount suffix")
NUMBERS = ["integer", "decimal", "float", "double"]
EXACT = Context(10_000, ROUND_HALF_UP)
MOST_DIGITS = 2000
WIDEST_ZONE = 14 * 60
UNSUPPORTED = "normalizedString token language NMTOKEN Name NCName hexBinary base64Binary PlainLiteral XMLLiteral Literal"


def value_of(term):
    if term[0] != '"':
        return Value("node", term, "")
    lexical, suffix = terms.split(term)
    name = terms.xsd_name(suffix)
    kind = terms.number_kind(name)
    if not suffix.startswith("^"):
        return Value("string", lexical, suffix)
    if kind and terms.number_text(lexical, kind):
        return Value(kind, Decimal(lexical) if kind in NUMBERS[:2] else float(lexical), suffix)
    if name == "boolean" and lexical in ("true", "false"):
        return Value(name, lexical == "true", suffix)
    moment = terms.moment_of(lexical, name)
    return Value("moment", moment, suffix) if moment else Value("opaque", lexical, suffix)


def truth(holds):
    return None if holds is None else terms.typed(str(holds).lower(), "boolean")


def number(amount, kind):
    if kind in NUMBERS[2:]:
        return terms.typed(terms.floating_text(amount, kind), kind)
    exact = EXACT.normalize(Decimal(amount))
    fits = len(exact.as_tuple().digits) + abs(exact.adjusted()) <= MOST_DIGITS
    return terms.typed(terms.number_text(f"{exact:f}", kind), kind) if fits else None


def instant(moment):
    days = datetime.date(2000 + moment.year % 400, moment.month, moment.day).toordinal() + moment.year // 400 * 146_097
    return (days * 24 + moment.hour) * 60 + moment.minute - (moment.zone or 0), moment.second


def comparable_moments(left, right):
    def beside(moment, other):
        return moment._replace(precision=4, zone=other.zone) if (moment.precision, other.precision) == (3, 4) else moment

    days = terms.as_day(left), terms.as_day(right)
    left, right = days if all(days) else (beside(left, right), beside(right, left))
    one, other = instant(left), instant(right)
    is_open = (left.zone is None) != (right.zone is None) and abs(one[0] - other[0]) <= WIDEST_ZONE
    return None if is_open or left.precision != right.precision else (one, other)


def compatible(left, right):
    def is_time(moment):
        return moment.precision == 4 and not terms.as_day(moment)

    def sure_parts(moment):
        return moment[1 : 4 if is_time(moment) or moment.day > 1 else 3 if moment.month > 1 else 2]

    if not left.kind == right.kind == "moment":
        return None
    if is_time(left.amount) and is_time(right.amount):
        pair = comparable_moments(left.amount, right.amount)
        return not pair or pair[0] == pair[1]
    return all(map(operator.eq, sure_parts(left.amount), sure_parts(right.amount)))


def is_unknown(value):
    return value.kind == "node" and (value.amount[0] == "_" or "/.well-known/genid/" in value.amount)


def comparable(left, right):
    """Two things that Python orders as SPARQL orders the values, if it does."""
    if left.kind in NUMBERS and right.kind in NUMBERS:
        convert = float if left.kind in NUMBERS[2:] or right.kind in NUMBERS[2:] else Decimal
        return convert(left.amount), convert(right.amount)
    if left.kind == right.kind == "moment":
        return comparable_moments(left.amount, right.amount)
    is_ordered = left.kind == right.kind and left.suffix == right.suffix and left.kind in ("string", "boolean")
    return (left.amount, right.amount) if is_ordered else None


def ordering(test):
    return lambda left, right: (pair := comparable(left, right)) and truth(test(*pair))


def equal(left, right):
    if "node" in (left.kind, right.kind) or left.kind == right.kind == "string":
        return truth(left == right)
    return ordering(operator.eq)(left, right) or truth(left == right or None)


def arithmetic(exact, floating, least="integer"):
    def apply(left, right):
        if left.kind not in NUMBERS or right.kind not in NUMBERS:
            return None
        kind = max(left.kind, right.kind, least, key=NUMBERS.index)
        if kind in NUMBERS[2:]:
            return number(floating(float(left.amount), float(right.amount)), kind)
        result = exact(left.amount, right.amount)
        return None if result is None else number(result, kind)

    return apply


def effective_truth(value):
    if value.kind in ("boolean", "string", *NUMBERS):
        return truth(bool(value.amount) and value.amount == value.amount)
    name = terms.xsd_name(value.suffix)
    return truth(False) if name == "boolean" or terms.number_kind(name) else None


def data_value(value):
    """One key for each data value of OWL 2. Nothing for an ill-typed literal."""
    name = terms.xsd_name(value.suffix)
    if value.suffix.startswith("^^<http://www.w3.org/") and value.suffix[:-1].split("#")[-1] in UNSUPPORTED.split():
        raise ValueError(f"samewise: sw:differentValues cannot compare values of {value.suffix[2:]} on Spark")
    if value.kind in NUMBERS[:2]:
        low, high = terms.INTEGER_RANGES.get(name, (-math.inf, math.inf))
        return ("exact", value.amount) if low <= value.amount <= high else None
    if value.kind == "moment":
        is_valid = name != "dateTimeStamp" or value.amount.zone is not None or terms.as_day(value.amount)
        return ("moment",) if is_valid else None
    return (value.suffix, repr(value.amount)) if name == "anyURI" or value.kind not in ("node", "opaque") else None


def different_values(left, right):
    one, other = data_value(left), data_value(right)
    return one and other and truth(not compatible(left, right) if one == other == ("moment",) else one != other)


def calendar_part(position):
    def read(value):
        has_part = value.kind == "moment" and value.amount.precision >= min(position, 4)
        return number(value.amount[position], "integer") if has_part else None

    return read


def unary(exact, floating):
    def apply(value):
        operation = floating if value.kind in NUMBERS[2:] else exact
        return number(operation(value.amount), value.kind) if value.kind in NUMBERS else None

    return apply


FUNCTIONS = {
    "=": equal,
    "<": ordering(operator.lt),
    "<=": ordering(operator.le),
    ">": ordering(operator.gt),
    ">=": ordering(operator.ge),
    "+": arithmetic(EXACT.add, operator.add),
    "-": arithmetic(EXACT.subtract, operator.sub),
    "*": arithmetic(EXACT.multiply, operator.mul),
    "/": arithmetic(
        lambda left, right: EXACT.quantize(EXACT.divide(left, right), Decimal("1e-20")) if right else None,
        lambda left, right: left / right if right else left * math.copysign(math.inf, right),
        "decimal",
    ),
    "unary-": unary(EXACT.minus, operator.neg),
    "ABS": unary(EXACT.abs, abs),
    "ISNUMERIC": lambda value: truth(value.kind in NUMBERS),
    "holds": effective_truth,
    "urn:samewise:differentValues": different_values,
    "urn:samewise:compatibleDates": lambda left, right: truth(compatible(left, right)),
    "may be one": lambda left, right: truth(is_unknown(left) or is_unknown(right) or bool(compatible(left, right))),
    **{name: calendar_part(place + 1) for place, name in enumerate(["YEAR", "MONTH", "DAY", "HOURS", "MINUTES"])},
}


def apply(name, *arguments):
    return None if None in arguments else FUNCTIONS[name](*map(value_of, arguments))


def aggregate(name, members):
    """The members go in the order of their N-Triples text, so that no result depends on the order of the facts."""

    def text(term):
        lexical, suffix = terms.split(term)
        escaped = lexical.translate({ord("\\"): "\\\\", ord('"'): '\\"', ord("\n"): "\\n", ord("\r"): "\\r"})
        return (f'"{escaped}"{suffix}' if term[0] == '"' else term).encode("utf-16-be")

    def precedes(left, right):
        return (apply("<", left, right) or truth(text(left) < text(right))) == truth(True)

    members = sorted(members, key=text)
    if name in ("SUM", "AVG"):
        total = functools.reduce(functools.partial(apply, "+"), members, number(0, "integer"))
        return apply("/", total, number(len(members), "integer")) if name == "AVG" and members else total
    improves = precedes if name == "MIN" else lambda term, best: precedes(best, term)
    return functools.reduce(lambda best, term: term if improves(term, best) else best, members) if members else None
