"""Units as they are written in English, Russian and Ukrainian, matched in `plain` text."""

import math
import re

from fatiguekit.io.tables.cells import words

_PSI = 6.894757293168e-3  # MPa
_KGF = 9.80665  # N
# Per kind: the pattern of each unit, and its size in MPa, fractions, cycles, degrees or hours.
UNITS: dict[str, dict[str, float]] = {
    "stress": {
        r"mpa|мпа|megapascals?|[nн] ?/ ?(mm|мм)\^?2|n[ ·]?mm\^?-?2|(mn|мн)/[mм]\^?2": 1.0,
        r"gpa|гпа|(kn|кн)/(mm|мм)\^?2": 1e3,
        r"kpa|кпа|(kn|кн)/[mм]\^?2": 1e-3,
        r"pa|па|pascals?|[nн]/[mм]\^?2": 1e-6,
        r"ksi|kpsi": 1e3 * _PSI,
        r"psi|lbf?/in\^?2": _PSI,
        r"(kgf?|кгс?)[/ ](mm|мм)\^?2": _KGF,
        r"(kgf?|кгс?)[/ ](cm|см)\^?2": _KGF / 100,
    },
    "strain": {
        r"%|percent|per cent|pct|процент\w*|відсот\w*": 1e-2,
        r"‰|mm/m|мм/м|millistrains?": 1e-3,
        r"[μu]ε|[μu]e|[μu]m/m|[μu]in/in|([μu]|micro ?)strains?|мкм/м|мкε|м[иі]кродеформ\w*": 1e-6,
        r"fractions?|mm/mm|m/m|in/in|мм/мм|м/м|rad|рад|отн\.? ?ед|відн\.? ?од": 1.0,
    },
    "cycles": {
        r"(kilo|k) ?(?=cyc|rev)\w+|kc|k|thousands?|тыс\w*|тис(яч\w*)?|к[иі]лоцикл\w*": 1e3,
        r"(mega|m)(?=cyc|rev)\w+|millions?|mio|млн|миллион\w*|мільйон\w*": 1e6,
    },
    "angle": {r"°|deg(rees?)?|град\w*": 1.0, r"rad(ians?)?|рад\w*": 180 / math.pi},
    "time": {
        r"ms|msec|мс": 1e-3 / 3600,
        r"s|secs?|seconds?|с|сек\w*|秒": 1 / 3600,
        r"mins?|minutes?|мин(ут\w*)?|хв(илин\w*)?|分钟?": 1 / 60,
        r"h|hrs?|hours?|ч|час(ы|ов|а)?|год(ин\w*)?": 1.0,
        r"days?|сут(ки|ок)?|діб": 24.0,
    },
}
BASE_UNITS = {
    "stress": "MPa",
    "strain": "fraction",
    "cycles": "cycles",
    "angle": "degrees",
    "time": "hours",
}
# For advice and for a form's lists.
USUAL_UNITS = {
    "stress": ["MPa", "kPa", "Pa", "ksi", "psi"],
    "strain": ["fraction", "%", "microstrain"],
    "cycles": ["cycles", "thousands", "reversals"],
    "angle": ["degrees", "rad"],
    "time": ["s", "min", "h"],
    "strain rate": ["1/s", "%/s", "%/min", "1/h"],
}
USUAL_UNITS["signal"] = USUAL_UNITS["stress"] + USUAL_UNITS["strain"]
for _kind, _units in {"stress": ["MPa", "ksi"], "strain": ["fraction", "%"]}.items():
    _swings = [f"{unit} {word}" for unit in _units for word in ("amplitude", "range")]
    USUAL_UNITS[f"{_kind} swing"] = USUAL_UNITS[_kind] + _swings
_FOREIGN_UNITS = (
    r"[km]n|[км]н|[k]?n[ ·]?m|к?н[ ·]?м|lbf?|kips?|kgf?|кгс?|h?bar|бар|tsi|dan"
    r"|[mμu]m|мм|мкм|m?v|[k]?hz|гц"
    r"|m?sec|ms|seconds?|сек\w*|minutes?|мин|хв|hours?|hrs?|час(ы|ов)|год(ин\w*)?|blocks|блок(ов|и|ів)"
)
_LONE_UNITS = r"[-/snmhgсчмн]|min|°[cс]|-+|n/a|cycles?|reversals|цикл\w*|yes/no|1/0|0/1|y/n"
_AFTER_SLASH = r"[mkg]?pa|ksi|psi|n/mm|[μu]ε|[μum]m/m|micro|мпа"  # as in σ/MPa
POWER = r"(?:[x×х*·⋅∙/] ?)?(?:10\^[({]?|(?<![\d.])1e)([-+]?\d+)[)}]?|[x×х*·/] ?1((?: ?000)+)\b"


def _alone(pattern: str) -> str:
    """A unit's pattern, kept from matching inside a word or a longer unit."""
    return rf"(?:(?<![^\W\d])(?<!/)|(?=[%‰°])|(?<=/)(?={_AFTER_SLASH}))(?:{pattern})(?![^\W\d]|/)"


# Not the units of time: in most headers an s is a stress, and a min a minimum.
_UNMISTAKABLE = [pattern for kind in UNITS if kind != "time" for pattern in UNITS[kind]]
ANY_UNIT = _alone("|".join([*_UNMISTAKABLE, _FOREIGN_UNITS]))


def find_unit(text: str, kind: str, mark: str = " ") -> tuple[str, float, str]:
    """The first unit of a kind in plain text: as written, its size, and the text less it."""
    for pattern, size in UNITS[kind].items():
        if match := re.search(_alone(pattern), text):
            return match[0], size, f"{text[: match.start()]}{mark}{text[match.end() :]}"
    return "", 1.0, text


def is_unit(cell: str) -> bool:
    """Whether a cell holds a unit or a word such as "range", and no name."""
    text = words(cell).strip("[]() ")
    if not text or re.fullmatch(_LONE_UNITS, text):
        return True
    rest = re.sub(rf"{POWER}|range|amplitude|{ANY_UNIT}", "", text)
    return rest != text and re.fullmatch(r"[\W]*(cycles|цикл\w*)?[\W]*", rest) is not None


def bare(header: str) -> str:
    """A header as plain words, without its unit."""
    text = words(header)
    text = re.sub(rf"(?<=\w) ?/ ?(?={_AFTER_SLASH}|[%(])|(?<=\bt) ?/ ?(m?s|min|h)$", " ", text)
    text = re.sub(rf"[\[(]({_LONE_UNITS}|[^\])]{{3,}})[\])]|,.*|@.*|{POWER}|{ANY_UNIT}", " ", text)
    return " ".join(re.sub(r"[\[\]()]|\.$", " ", text).split())
