"""Which names mean the stress tensor, and which mean one of its components."""

import re
from dataclasses import replace

from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import words
from fatiguekit.io.tables.units import ANY_UNIT

ORDER = list(vocabulary.COMPONENTS)

# Beside the usual spellings: Code_Aster's SIXX, Abaqus's S-S11, FreeCAD's "Stress xx component".
COMPONENTS = {
    name: replace(
        quantity,
        names=(
            *quantity.names,
            rf"^(si|s-s)({name}|{name[::-1]}|{name.translate(str.maketrans('xyz', '123'))})$",
            rf"\Astress( tensor,?)? ({name}|{name[::-1]}|{name[0] if name[0] == name[1] else name})"
            r"[ -]component\b",
        ),
    )
    for name, quantity in vocabulary.COMPONENTS.items()
}

_STRESS = r"stress(es)?|sigma|σ|s|tau|τ|sigm|sief|напряжени[ея]|напруження"
_HARMLESS = r"tensors?|cauchy|true|total|field|nodal|nodes?|points?|cells?|elements?|avg|averaged?"
_ASTER = r"\b(sigm|sief) (noeu|elno|elga|elem)\b|(sigm|sief) noeu"
_OTHER_QUANTITY = (
    r"back|kinematic|(\b|stress)rate|\bdot\b|\bdt\b|\bdev|increment|\binc\b"
    r"|delta|[δ∆]|\bd ?(stress|sigma)"
    r"|error|\berr\b|grad|princ|eigen|direction|normed|normali[sz]ed|\bratio|strain|yield|trial"
    r"|микронапр|скорост|швидк|дев[иі]атор"
)


def component_of(name: str) -> str:
    """The component that a column or an array holds, such as xz for S13; empty if none."""
    if is_another_comsol_stress(name):
        return ""
    return next((key for key, known in COMPONENTS.items() if known.rank(name) is not None), "")


def is_another_comsol_stress(name: str) -> bool:
    """Capitals, as in solid.SX, mean the second Piola-Kirchhoff stress."""
    return re.search(r"[a-z\d]\.S(Gp)?[XYZxyz]", name) is not None and "solid" in name


def component_within(name: str) -> str:
    """As `component_of`, for a component of a tensor, where XZ or 13 is enough."""
    return component_of(name) or component_of(f"s{name}")


def is_plane(absent: list[str]) -> bool:
    """Whether a full, a plane-strain or a plane-stress tensor lacks these components."""
    return absent in ([], ["yz", "xz"], ["zz", "yz", "xz"])


def is_from_code_aster(name: str) -> bool:
    """Whether a name is that program's for a stress."""
    return re.search(_ASTER, words(name)) is not None


def is_the_stress(name: str) -> bool:
    """Whether a tensor's name says stress, and nothing that could make it another quantity."""
    text = words(name)
    if is_from_code_aster(name):
        return True
    said = re.findall(r"[^\W_]+", re.sub(ANY_UNIT, " ", text))
    meant = [word for word in said if not re.fullmatch(_HARMLESS, word)]
    return bool(meant) and all(re.fullmatch(_STRESS, word) for word in meant)


def may_be_the_stress(name: str, components: list[str]) -> bool:
    """Whether a tensor is some stress, such as stress_top, and not known to be another quantity."""
    by_components = any(re.fullmatch(r"s\w+", words(c)) and component_of(c) for c in components)
    speaks_of_stress = by_components or vocabulary.STRESS.rank(name) is not None
    return speaks_of_stress and not re.search(_OTHER_QUANTITY, words(name))
