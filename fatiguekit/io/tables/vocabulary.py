"""What columns are called in English, Russian and Ukrainian, and the chief names in East Asia.

Every pattern is matched against `plain` text, which is in lower case.
"""

import re
from dataclasses import dataclass

from fatiguekit.io.tables.cells import words
from fatiguekit.io.tables.units import bare

AMPLITUDE = r"ampl|\bamp\b|ампл|alternating|振幅|[力变變]幅"
_A_HALF = (
    r"\b(semi|half)(?![ -]?(life|cycle|way))|(?<![\d/⁄.])(1[/⁄]2|0[.,]5)(?![\d%]| ?(%|hz|n ?f))"
)
HALF = (
    rf"({_A_HALF}|полов)[^,\[(]*(range|δ|peak|размах|розмах)|range[ ,(]*halved?|range[ ,(]*half\)?$"
    r"|полуразмах|п[іи]врозмах|(range|δ ?\w+( \w+)?)\)? ?(/ ?2|[*x×] ?0[.,]5)"
)
RANGE = (
    r"range|размах|розмах|peak[ -]to[ -]peak|\bpk?-?pk?\b|\brng\b|double ampl|двойн|подвійн"
    r"|範[囲圍]|范围|[全両]振幅|[δ∆]|delta|\b2 ?[σsεγ] ?[aа]\b|\bd(s|sigma|eps)\b"
)
REVERSALS = r"reversal|\b2 ?n ?f?\b|half[ -]?cycle|полуцикл|півцикл|реверс"
ROOT_THREE = r"/ ?(√|sqrt|root) ?\(? ?3 ?\)?|/ ?3\^\(?(0\.5|1/2)\)?|(over )?(sqrt|root) ?3"
_STRESS = r"stress|напряж|напруж|sigma|σ|\bτ|\btau\b|[応应應]力"
_LOAD = r"\bload|нагруз|навантаж|force|\bсил[аы]\b|усили|зусилл|荷重|[载載]荷"
_STRAIN = r"strain|деформ|\beps|ε|ひずみ|歪|应变|應變"
_SHEAR = r"shear|torsion|gamma|γ|сдвиг|зсув|кручен|кручін|углов|кутов|せん断|剪|切[应應]"
_AXIAL = r"\baxial|tensi|normal|осев|осьов|линейн|лінійн|растяж|розтяг"
_LIFE = (
    r"\blife|\blives|durability|долговечн|довговічн|[寿壽]命|\b2? ?n ?[fр]\b|to (failure|fracture)"
    r"|до р[ау]"
)
_CYCLES = r"cycle|\bk?cyc\b|цикл|наработ|напрацюв|繰り?返|循[环環]|サイクル"
_NOT_AMPLITUDE = (
    r"\b(mean|avg|average|max\w*|min\w*|ratio|ultimate|yield|residual|rate|modulus|factor|limit"
    r"|type|path|no|id|number)\b|(?<!-to-)(?<! to )\bpeak\b(?![ -]to)|[σsεγτ] ?(m|max|min)\b"
    r"|средн|середн|макс|м[иі]н[иі]м|коэф|коеф|предел|границ|скорост|швидк"
    r"|最[大小]|平均|比|速[度率]|[強强]度?|降伏|屈服|残留|[極极]限"
)
_NOT_TOTAL = (
    _NOT_AMPLITUDE + r"|plastic|elastic|пласт|упруг|пружн|[εγ] ?[ep]a?\b|equiv|[эе]кв|[塑弾弹彈]性"
)
_NOT_TESTED = r"predict|calc|расч[е]т|розрах|прогноз|ratio|fraction|\bper\b|/ ?[sn]\b|freq|частот"
OF_RANGES = rf"({_STRESS}|{_STRAIN})\w* range|δ ?[σsεγ]\b|размах|розмах"
RUNOUT_WORDS = (
    r"run[ -]?outs?|\bdnf\b|censor|suspen|surviv|unbroken|unfailed|intact|уцелел|вцілі|сн[я]т|знят"
    r"|(\bno|\bnot|\bnon|n't|without)[ -]?(fail|fract|br[eo]a?k|rupt|crack)|durchl"
    r"|(\bне|\bбез) ?(разруш|з?руйн|слом|злам|полом)|выстоял|выдержал|витримав"
    r"|[未非][破断斷]"
)
FAILURE_WORDS = (
    r"fail|fractur|\bbr[eo]a?k|ruptur|cracked|разруш|руйн|[си]з?лом|злам|полом|bruch|破断|断裂"
)
TO_FAILURE = r"(to|until) (failure|fracture)|до р(азрушения|уйнування)|inf(inity)?|∞"
SUMMARY = (
    r"total|sum|mean|average|avg|median|min(imum)?|max(imum)?|std(ev)?|rms|count"
    r"|итого|всего|сумма|среднее|разом|в?у?сього|сума|середнє"
)
EAST_ASIAN = (
    "[応应應]力|ひずみ|歪|应变|應變|振幅|[寿壽]命|繰り?返|循[环環]"
    "|時間|时间|荷重|[载載]荷|[温溫]度|試験|试[验样]"
)
# Words that may stand in brackets after a name without being a unit.
DESCRIPTIVE = "|".join(
    [
        *(AMPLITUDE, RANGE, _STRESS, _STRAIN, _SHEAR, _AXIAL, _CYCLES, REVERSALS, _LIFE),
        r"^(in|of|to|a|а|s|sa|ea|в|у|avg|log|lg|ln|half|semi|peak|total|nominal|failure|tested)$",
        r"^(dimensionless|unitless|engineering|tensor|measured|applied|[xyz]{1,2}|φ|phi)$",
        r"^(halved|回|次)$",
    ]
)


@dataclass(frozen=True)
class Quantity:
    """Something that a column may hold, and the headers that name it."""

    names: tuple[str, ...]  # the surest pattern first
    never: str = "(?!)"
    kind: str = ""  # a key of UNITS
    amplitude: bool = False  # a range is halved

    def rank(self, header: str) -> int | None:
        """How surely a header names this quantity: 0 is the surest, None is not at all."""
        text = words(header)
        if re.search(self.never, re.sub(r"\br ?(ratio)? ?=[^)\],]*", "", text)):
            return None
        for rank, pattern in enumerate(self.names):
            if re.search(pattern, bare(header) if pattern.startswith("^") else text):
                return rank
        return None


def _both(first: str, second: str) -> str:
    return rf"\A(?=.*({first}))(?=.*({second}))"


# A pattern that starts with ^ is a symbol, matched against the header without its unit.
STRESS_AMPLITUDE = Quantity(
    (
        _both(_STRESS, f"{AMPLITUDE}|{HALF}") + r"|\b(σ|s|sig|sigma|τ|tau) ?[aа]\b",
        f"{AMPLITUDE}|{HALF}",
        _both(_STRESS, RANGE) + r"|δ ?s\b",
        _STRESS + "|" + RANGE,
        _LOAD,
        "^s$",
    ),
    rf"{_NOT_AMPLITUDE}|{_STRAIN}|γ|/ ?(uts|[sσ] ?[uybв])\b|relative|относит|відносн",
    "stress",
    amplitude=True,
)
BARE_LOAD = STRESS_AMPLITUDE.names.index(_LOAD)  # the rank of a header that says only "load"


def _stress_at(level: str, symbol: str) -> Quantity:
    """A stress of the cycle other than its amplitude."""
    return Quantity(
        (_both(_STRESS, level) + rf"|\b(σ|s|sig|sigma|τ|tau) ?({symbol})\b", _both(_LOAD, level)),
        rf"{_STRAIN}|{AMPLITUDE}|{RANGE}|ratio|/ ?(uts|[sσ] ?[uybвm])|relative|относит|відносн",
        "stress",
    )


MAXIMUM = _stress_at(r"\bmax|\bpeak\b|макс", "max|макс")
MINIMUM = _stress_at(r"\bmin(imum|imal)?\b|\bvalley|м[иі]н[иі]м|\bм[иі]н\b", "min|м[иі]н")
MEAN = _stress_at(r"\bmean\b|средн|середн", "m|mean|ср")
RATIO = Quantity(
    (r"(stress|load|strain|\br)[ -]ratio|асимметри|асиметрі", "^r ?([σsεe]|value)?$|^ratio( r)?$"),
    r"\b(mm|мм|in)\b",  # a radius
)
TEMPERATURE = Quantity(
    (r"temperatur|\btemp\b|температур|[温溫]度", r"\At\b.*(°|deg|\b[ckск]\b)"),
    r"temper(ing|ed)|anneal|ag(e|ing)|treat|rise|отпуск|відпуск",
)
_NOT_STRAIN = f"{_NOT_TOTAL}|{_STRESS}|{_LOAD}|torque|[mм][pп][aа]|ksi"
SHEAR = Quantity((_both(_SHEAR, AMPLITUDE), _SHEAR), _NOT_STRAIN, "strain", amplitude=True)
AXIAL = Quantity(
    (_both(f"{_AXIAL}|{_STRAIN}", AMPLITUDE), f"{_AXIAL}|{_STRAIN}", AMPLITUDE, "^e ?a?$"),
    f"{_NOT_STRAIN}|{_SHEAR}|lateral|transverse|hoop|поперечн",
    "strain",
    amplitude=True,
)
PHASE = Quantity((r"phase|фаз", "^(φ|phi|θ|δ|angle|угол|кут)$"), kind="angle")
CYCLES = Quantity(
    (_both(_CYCLES, _LIFE), f"{_CYCLES}|{_LIFE}", REVERSALS, "^(lg|ln|log|log10)? ?n$"),
    _NOT_TESTED,
    "cycles",
)
STEP_CYCLES = Quantity((f"{_CYCLES}|{REVERSALS}", "^n( ?i)?( to failure)?$"), _NOT_TESTED, "cycles")
LIFE = Quantity((_LIFE,), _NOT_TESTED, "cycles")
RUNOUT = Quantity((RUNOUT_WORDS, "^r ?o$"))
FAILED = Quantity((FAILURE_WORDS,), r"mode|site|origin|locat|type|место|місце|вид|тип|характер")
STATUS = r"status|outcome|result|\bstate\b|статус|результат|исход|состояние|\bстан\b"
_OF_TEST = r"(test|specimen|sample|run|final|end|of|at|испытани|образц|випробуван|зразк)\w*"
# The state of anything but the test, such as Record State or Stress State, is no outcome.
OUTCOME = Quantity((rf"^({_OF_TEST} )*({STATUS})\w*( {_OF_TEST})*$",))
TEST = Quantity(
    (
        "^(test|тест|опыт|испытание|випробування|дослід)( (name|no|id|number))?$",
        r"specimen|sample|образ[ец]|зраз[ок]",
        r"\bname|программ|програм|program|назв",
        "^(id|no)$",
    )
)
REPEAT = Quantity((r"repeat|повтор",))
MATERIAL = Quantity((r"material|alloy|матер[иі]ал|сплав",))
TIME = Quantity(
    (
        r"time|\bdate|врем|\bчас\b|時間|时间|дата|seconds|\bx value",
        "^(t|s|sec|i|index|idx|no|#|sample|step|point|row|номер|отсчет|відлік|точка)"
        "( no| number)?$",
    ),
    f"{_STRESS}|{_LOAD}|{_STRAIN}",
)
# What tells apart several results of one model.
SOLUTION = Quantity(
    (
        r"time|\binst(ant)?\b|step|frame|\binc(rement)?\b|load ?case|subcase|\bmode\b|\[m?s\]"
        r"|врем|шаг|крок|\bчас\b|zeit|schritt|時間|时间",
        "^t$",
    ),
    f"{_STRESS}|{_STRAIN}",
)
STRESS = Quantity((_STRESS, "^s$"), kind="stress")
_NOT_SAMPLED = rf"{AMPLITUDE}|range|размах|розмах|command|set ?point|error"
SAMPLED_STRESS = Quantity(STRESS.names, f"{_NOT_SAMPLED}|{_NOT_AMPLITUDE}|{_SHEAR}", "stress")
SAMPLED_STRAIN = Quantity(
    (_STRAIN, "extenso|^e$"), f"{_NOT_SAMPLED}|{AXIAL.never}|therm|creep", "strain"
)
ELAPSED = Quantity(
    (r"time|врем|\bчас\b|時間|时间|seconds|minutes|hours|\bx value", r"^[tτ]( \w+)?$"),
    rf"{_STRESS}|{_LOAD}|{_STRAIN}|date|дата|°|deg|\b[ck]\b|\b(log|lg|ln)\b",
)
LOOP = Quantity((r"\bloop|петл", _CYCLES, "^n$"), f"{ELAPSED.names[0]}|{_LIFE}|{_NOT_TESTED}")
STRAIN_RANGE = Quantity(
    (_both(_STRAIN, RANGE), _both(_STRAIN, AMPLITUDE), f"{_STRAIN}|{RANGE}|{AMPLITUDE}"),
    rf"{AXIAL.never}|hold|dwell|creep|/ ?[sс]\b",
    "strain",
)
STRAIN_RATE = Quantity((r"\brate|скорост|швидк|ε̇|\bdε ?/ ?dt",), "creep|ползуч|повзуч|sampl|heat")
_HOLD = r"hold|dwell|выдерж|витрим"
HOLD = Quantity((_HOLD,), f"threshold|{_STRESS}|{_CYCLES}")
HOLD_TENSION = Quantity((_both(_HOLD, r"\btens|растяж|розтяг"),), f"{HOLD.never}|compr")
HOLD_COMPRESSION = Quantity((_both(_HOLD, r"\bcomp|сжат|стиск"),), rf"{HOLD.never}|\btens")
SIGNAL = Quantity((f"{_STRESS}|{_LOAD}|{_STRAIN}|signal|value|history|сигнал|значен",))
NODE = Quantity((r"\bnode|узел|узл|вуз[ое]л|point ?id", "^(id|no|label|nid)$"), r"[xyz]\b|coord")
COORDINATES = {
    axis: Quantity(
        (rf"^((node |point )?(coord\w*|position|коорд\w*) ?)?{axis}( (coord|loc|pos)\w*)?$"
         rf"|^points?[ :]?{index}$|^coord[ .]?(coor)?{index + 1}$",)
    )
    for index, axis in enumerate("xyz")
}  # fmt: skip
_TENSOR = (
    r"(s[ .]|[\w.]+\.(?=s))?"
    r"(sgp|s|sig|sigma|σ|t|tau|τ|((normal|shear|nodal) )?stress|напряжение|напруження)"
)
COMPONENTS = {
    name: Quantity((rf"^{_TENSOR}[ .:]*({spellings})(:0)?$|^{name}( stress)?$",), kind="stress")
    for name, spellings in {
        "xx": "xx?|11",
        "yy": "yy?|22",
        "zz": "zz?|33",
        "xy": "xy|yx|12|21",
        "yz": "yz|zy|23|32",
        "xz": "xz|zx|13|31",
    }.items()
}
# Columns that often stand beside the strains of a test, and are surely not one of them.
BYSTANDERS = (
    TEST,
    TIME,
    SOLUTION,
    RUNOUT,
    Quantity((f"{_HOLD}|duration",)),
    Quantity((r"^nf? ?\d+$",)),
    Quantity((rf"{_NOT_STRAIN}|temp|freq|темпер|частот|mises|principal|\br\b",)),
)


def is_load(header: str) -> bool:
    """Whether a header speaks of a load or a stress."""
    return re.search(f"{_LOAD}|{_STRESS}", words(header)) is not None
