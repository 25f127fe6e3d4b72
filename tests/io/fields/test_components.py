"""Which array is the stress, and which component is which."""

import numpy as np
import pytest

from fatiguekit.io.fields.components import Array, find_stress
from fatiguekit.io.tables.source import Reading

TENSORS = np.outer([1, 2], [11.0, 22, 33, 12, 23, 13])
FULL = TENSORS[:, [0, 3, 5, 3, 1, 4, 5, 4, 2]]
SCALARS = dict(zip(["sxx", "syy", "szz", "sxy", "syz", "sxz"], TENSORS.T, strict=True))


def found(arrays, names="", array=None, order=None, **options):
    listed = [Array(name, v.reshape(2, -1), names.split()) for name, v in arrays.items()]
    return find_stress(Reading("model.vtu", options), listed, array, order)


@pytest.mark.parametrize(
    "arrays",
    [
        {"Stress": TENSORS, "Strain": TENSORS / 2e5},
        {"S": FULL},
        {"sigma_Pa": TENSORS * 1e6},
        {"Nodal Stress [kPa]": TENSORS * 1e3},
        {"CauchyStress": TENSORS},
        {"back_stress": -TENSORS, "stress": TENSORS, "stress_old": -TENSORS},
        {"back_stress": -TENSORS, **SCALARS},
        {f"Stress {name[1:]} component": values for name, values in SCALARS.items()},
        {f"{n}_MPa": v for n, v in SCALARS.items()},
    ],
)
def test_the_stress_is_found(arrays):
    np.testing.assert_allclose(found(arrays), TENSORS)


@pytest.mark.parametrize(
    "name",
    ["back_stress", "BackStress", "stress_rate", "deviatoric stress", "sigma_dot", "stress_error"],
)
def test_another_quantity_is_taken_only_if_asked_for(name):
    assert found({name: TENSORS}) is None
    assert found({name: TENSORS}, array=name).tolist() == TENSORS.tolist()


def test_a_stress_of_an_unknown_kind_is_taken_with_a_warning():
    with pytest.warns(UserWarning, match="'residual_stress' was taken"):
        assert found({"residual_stress": TENSORS}).tolist() == TENSORS.tolist()


def test_of_two_stresses_the_user_chooses():
    arrays = {"stress_top": TENSORS, "stress_bottom": -TENSORS}
    with pytest.raises(ValueError, match=r"\['stress_top', 'stress_bottom'\].*array=$"):
        found(arrays)
    assert found(arrays, array="stress_bottom")[0, 0] == -11


@pytest.mark.parametrize(
    ("names", "places"),
    [
        ("S11 S22 S33 S12 S13 S23", [0, 1, 2, 3, 5, 4]),
        ("SIXX SIYY SIZZ SIXY SIXZ SIYZ", [0, 1, 2, 3, 5, 4]),
        ("XX XY XZ YY YZ ZZ", [0, 3, 5, 1, 4, 2]),
        ("S11 S22 S33 S12", [0, 1, 2, 3]),
        ("XX YY XY", [0, 1, 3]),
        ("XX YY ZZ XY YX XZ ZX YZ ZY", [0, 1, 2, 3, 3, 5, 5, 4, 4]),
    ],
)
def test_named_components_go_by_their_names(names, places):
    expected = np.zeros((2, 6))
    expected[:, places] = TENSORS[:, places]
    assert found({"S": TENSORS[:, places]}, names).tolist() == expected.tolist()


def test_invariants_after_the_components_are_left_out():
    values = np.hstack([TENSORS, np.full((2, 2), np.nan)])
    assert found({"S": values}, "xx yy zz xy yz zx Mises Min").tolist() == TENSORS.tolist()


def test_a_vector_is_no_tensor():
    assert found({"S": TENSORS[:, :3]}, "X Y Z") is None


@pytest.mark.parametrize("names", ["a b c d e f", "XX YY ZZ XY A B"])
def test_unknown_components_are_not_ordered_in_silence(names):
    with pytest.warns(UserWarning, match="taken as xx yy zz xy yz xz"):
        assert found({"S": TENSORS}, names).tolist() == TENSORS.tolist()
    assert found({"S": TENSORS}, names, order="xx yy zz xy zx yz")[0, 4] == 13


@pytest.mark.parametrize(
    ("arrays", "options", "message"),
    [
        ({"S": TENSORS}, {"names": "RR ZZ TT RZ RT TZ"}, "not VTK's order either"),
        ({"S": TENSORS}, {"order": "xx yy zz xy yx yz"}, "each once"),
        ({"S": TENSORS * 1e6}, {}, 'units={"stress": "Pa"}'),
        ({"S": TENSORS * 1e3}, {}, "may be Pa, kPa or psi"),
        ({"S": FULL + np.arange(9)}, {}, "not symmetric"),
        ({"S": np.where(TENSORS == 44, np.nan, TENSORS)}, {}, "at node or element 1"),
        ({"S": TENSORS}, {"units": {"xx": "Pa"}}, "one of 'stress'"),
        (SCALARS | {"S11": TENSORS[:, 0]}, {}, "both 'sxx' and 'S11'"),
    ],
)
def test_an_unclear_stress_is_refused(arrays, options, message):
    with pytest.raises(ValueError, match=message):
        found(arrays, **options)
