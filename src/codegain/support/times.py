"""Instants, held as seconds since 1970 in UTC. A day has 86,400 of them, as in POSIX."""

import re
from datetime import UTC, datetime, timedelta

from codegain.support.errors import InputError, quoted

DAY = 86_400
FIRST_YEAR, LAST_YEAR = 1957, 2099

_MONTHS = "january february march april may june july august september october november december"
_CLOCK = r"(?:(?:t|[ _]+)(?P<clock>\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?)(?P<half> ?[ap]m)?)?"
_ZONE = r" ?(?P<zone>z|utcg?|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?"
_FORMS = [
    re.compile(date + _CLOCK + _ZONE)
    for date in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?|[a-z]{3,9})[-/.](?P<day>\d\d?)",
        r"(?P<day>\d\d?)[ -](?P<month>[a-z]{3,9})[ -](?P<year>\d{4})",
        r"(?P<month>[a-z]{3,9}) (?P<day>\d\d?),? (?P<year>\d{4})",
        r"(?P<year>\d{4})-(?P<day>\d{3})",
    )
]


def parse_time(name: str, value: object, *, in_utc: bool = False) -> float:
    """A time with its zone, or ``in_utc`` if it names none. A date alone starts at 00:00 UTC.

    >>> [parse_time("--at", x) for x in ("1970-01-02T01:00+01:00", "2 Jan 1970 00:00:00.5 UTC")]
    [86400.0, 86400.5]
    """
    text = " ".join(str(value).lower().split())
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    try:
        if found is None:
            raise ValueError
        moment = _moment(found.groupdict())
    except (ValueError, OverflowError):
        raise InputError(
            f"{name} must be a date and time such as 2026-03-01T12:00:00Z, got {quoted(value)}"
        ) from None
    if found["clock"] and not found["zone"] and not in_utc:
        raise InputError(
            f"{name} needs a time zone: end it with Z for UTC, or an offset such as +02:00; "
            f"got {quoted(value)}"
        )
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise InputError(
            f"{name} must lie in the years {FIRST_YEAR} to {LAST_YEAR}, got {quoted(value)}"
        )
    return moment.timestamp()


def _moment(parts: dict[str, str]) -> datetime:
    year, day, month = int(parts["year"]), int(parts["day"]), parts.get("month")
    if month is None:
        date = datetime.strptime(f"{year} {day} Z", "%Y %j %z")
        if date.year != year:
            raise ValueError
    else:
        named = (n for n, each in enumerate(_MONTHS.split(), 1) if each.startswith(month))
        date = datetime(year, next(named, None) or int(month), day, tzinfo=UTC)
    clock = f"{parts['clock'] or '0:0'}:0".replace(",", ".").split(":")
    hours, minutes, seconds = map(float, clock[:3])
    if hours > (12 if parts["half"] else 23) or minutes >= 60 or seconds >= 61:
        raise ValueError
    if parts["half"]:
        hours = hours % 12 + (12 if "p" in parts["half"] else 0)
    date += timedelta(hours=hours, minutes=minutes, seconds=seconds)
    if offset := re.search(r"([+-])(\d\d):?(\d\d)?", parts["zone"] or ""):
        return date.replace(tzinfo=datetime.strptime("".join(offset.groups("00")), "%z").tzinfo)
    return date


def show_time(seconds: float, places: int = 0) -> str:
    """ISO 8601 in UTC.

    >>> show_time(86399.96, 1)
    '1970-01-02T00:00:00.0Z'
    """
    moment = datetime(1970, 1, 1) + timedelta(seconds=round(seconds, places))
    return f"{moment.isoformat(timespec='microseconds')[: 20 + places].removesuffix('.')}Z"
