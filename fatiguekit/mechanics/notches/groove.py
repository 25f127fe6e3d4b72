"""Elastic stresses in a round bar with a U groove, by finite elements (scikit-fem).

Both loads need only a plane mesh of the axial section. In tension nothing varies round the axis.
In bending the radial and axial displacements vary as cos θ and the hoop displacement as sin θ:
the first Fourier harmonic, which is exact for a body of revolution.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require, require_choice
from fatiguekit.checks.brief import brief
from fatiguekit.mechanics.notches.endurance_factor import LOADS, require_groove
from fatiguekit.mechanics.notches.groove_mesh import (
    GrooveMesh,
    GrooveProfile,
    IndexArray,
    mesh_groove,
)

# The span of sizes over which the mesh is known to converge.
_SMALLEST_GROOVE = 1e-5  # radius and depth, over the outer diameter
_THINNEST_NECK = 0.01  # root diameter, over the outer diameter
_LARGEST_RADIUS = 1e3  # over the root diameter
# Eight triangles about the centre of a nine-node element.
_TRIANGLES = [[8, start, end] for start, end in pairwise([0, 4, 1, 5, 2, 6, 3, 7, 0])]


@brief
@dataclass(frozen=True, eq=False)
class GrooveSolution:
    """The stress field on the tension side of the bar, for a nominal stress of 1.

    The nominal stress is on the net section: 32·M/(π·d³) in bending, 4·F/(π·d²) in tension.

    radial, axial: each node's distance in mm from the axis and from the plane of the root.
    elements: node numbers (m, 9); the first four of each row are the corners.
    ligament: the nodes of the smallest section, from the root to the axis.
    surface: the nodes of the free surface, from the root to the far end of the bar.
    stresses: tensors (n, 6) as xx yy zz xy yz xz, with x radial, y hoop and z axial.
    """

    radial: FloatArray
    axial: FloatArray
    elements: IndexArray
    ligament: IndexArray
    surface: IndexArray
    stresses: FloatArray

    @property
    def concentration(self) -> float:
        """ασ: the axial stress at the root over the nominal stress."""
        return float(self.stresses[self.ligament[0], 2])

    @property
    def gradient(self) -> float:
        """G, in 1/mm: how fast the axial stress falls below the root, over its value there."""
        # Corner nodes only: a midside node's stress has a different error, which upsets the slope.
        corners = self.ligament[:10:2]
        depth = self.radial[corners[0]] - self.radial[corners]
        fit = np.polynomial.Polynomial.fit(depth, self.stresses[corners, 2], len(corners) - 2)
        return float(-fit.deriv()(0) / fit(0))

    @property
    def triangles(self) -> IndexArray:
        """The elements cut into triangles (k, 3), as contour plots need them."""
        return self.elements[:, _TRIANGLES].reshape(-1, 3)


def solve_groove(
    outer_diameter: float,
    root_diameter: float,
    radius: float,
    load: str = "bending",
    poisson: float = 0.3,
    *,
    refinement: float = 1.0,
) -> GrooveSolution:
    """Elastic stress field of a round bar with a U groove, in pure "bending" or in "tension".

    Sizes are in mm. A groove as deep as its radius is a semicircle, a shallower one is an arc, and
    equal diameters give a plain bar. `refinement` multiplies the number of elements along each
    direction; at 1 the concentration is within 1 % of its converged value.
    """
    require_choice("load", load, LOADS)
    profile = _checked_profile(outer_diameter, root_diameter, radius)
    # Nearer to 0.5, these displacement elements lock.
    ratio = _single("poisson", require("poisson", poisson, at_least=0, at_most=0.49))
    density = _single("refinement", require("refinement", refinement, at_least=0.25, at_most=6))
    mesh = mesh_groove(profile, density)
    stresses = _solve(mesh, load == "bending", ratio)
    radial, axial = mesh.points.T
    return GrooveSolution(radial, axial, mesh.elements, mesh.ligament, mesh.surface, stresses)


def groove_concentration(
    outer_diameter: float,
    root_diameter: float,
    radius: float,
    load: str = "bending",
    poisson: float = 0.3,
) -> float:
    """Stress concentration ασ of a U groove in a round bar, on the net section, within 1 %.

    Sizes are in mm, and `load` is "bending" or "tension". `solve_groove` gives the whole field.
    """
    return solve_groove(outer_diameter, root_diameter, radius, load, poisson).concentration


def _single(name: str, value: FloatArray) -> float:
    if value.ndim:
        raise ValueError(f"{name} has shape {value.shape}; it must be a single number")
    return float(value)


def _checked_profile(
    outer_diameter: ArrayLike, root_diameter: ArrayLike, radius: ArrayLike
) -> GrooveProfile:
    given = {"outer_diameter": outer_diameter, "root_diameter": root_diameter, "radius": radius}
    outer, root, arc = (_single(name, require(name, size)) for name, size in given.items())
    require_groove(outer, root, arc)
    smallest = _SMALLEST_GROOVE * outer
    require("root_diameter", root, at_least=_THINNEST_NECK * outer)
    require("radius", arc, at_least=smallest, at_most=_LARGEST_RADIUS * root)
    if 0 < (outer - root) / 2 < smallest:
        raise ValueError(
            f"root_diameter is {root!r}; it must equal outer_diameter, {outer:g}, "
            f"or leave a groove at least {smallest:g} deep"
        )
    return GrooveProfile(outer / 2, root / 2, arc)


def _solve(mesh: GrooveMesh, bending: bool, poisson: float) -> FloatArray:
    """Nodal stresses, in the mesh's own order of nodes."""
    import skfem

    curved = skfem.MeshQuad2(mesh.points.T.copy(), mesh.elements.T.copy())
    element = skfem.ElementVector(skfem.ElementQuad2(), 3 if bending else 2)
    basis = skfem.Basis(curved, element, intorder=4)

    stiffness = _stiffness(basis, poisson)
    held, imposed = _end_conditions(mesh, basis.element_dofs, bending)
    displacement = skfem.solve(*skfem.condense(stiffness, x=imposed, D=held), solver=_symmetric)
    # The reactions' work on the imposed movement is the moment, or the force, that the bar carries.
    work = imposed @ (stiffness @ displacement)
    root = mesh.points[mesh.ligament[0], 0]
    displacement /= 4 * work / root**3 if bending else 2 * work / root**2

    nodes = skfem.ElementQuad2.doflocs.T
    at_nodes = skfem.Basis(curved, element, quadrature=(nodes, np.ones(9)))
    radial = mesh.points[mesh.elements, 0]
    by_element = _hooke(_strains(at_nodes.interpolate(displacement), radial), poisson)
    # The two shears with a hoop index vary as sin θ, which is zero on the tension side.
    by_element[3:5] = 0
    owners = mesh.elements.ravel()
    sums = [np.bincount(owners, component.ravel()) for component in by_element]
    return np.column_stack(sums) / np.bincount(owners)[:, np.newaxis]


def _stiffness(basis: Any, poisson: float) -> Any:
    """The integral of stress times strain times r, for each pair of shape functions.

    A `BilinearForm` would work out both strains anew for each of an element's 729 pairs.
    """
    from scipy.sparse import coo_matrix

    radial = np.asarray(basis.global_coordinates())[0]
    strains = np.stack([_strains(shape, radial) for (shape,) in basis.basis], axis=1)
    weighted = _hooke(strains, poisson) * radial * basis.dx
    # Indices: component, shape function, element, quadrature point.
    blocks = np.einsum("cieq,cjeq->eij", weighted, strains, optimize=True)
    dofs = basis.element_dofs.T
    rows, columns = np.broadcast_arrays(dofs[:, :, np.newaxis], dofs[:, np.newaxis, :])
    return coo_matrix((blocks.ravel(), (rows.ravel(), columns.ravel()))).tocsr()


def _symmetric(stiffness: Any, forces: FloatArray) -> FloatArray:
    """A positive definite matrix needs no pivoting, which would spoil its sparse ordering."""
    from scipy.sparse.linalg import splu

    return splu(stiffness.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0).solve(forces)


def _strains(displacement: Any, radial: FloatArray) -> FloatArray:
    """Strains rr, θθ, zz, rθ, θz, rz (engineering shears), without their cos θ or sin θ.

    The unknowns are the radial U, the axial W and, in bending, S = U + V with V the hoop
    displacement. S stands in for V because it is S that must vanish on the axis.
    """
    value, gradient = np.asarray(displacement), displacement.grad
    (u_r, u_z), (w_r, w_z) = gradient[:2]

    def over_radius(component: int) -> FloatArray:
        # On the axis the component is zero, and the quotient tends to its slope.
        limit = np.array(gradient[component, 0])
        return np.divide(value[component], radial, out=limit, where=radial > 0)

    if len(value) == 2:
        none = np.zeros_like(u_r)
        return np.array([u_r, over_radius(0), w_z, none, none, u_z + w_r])
    s_r, s_z = gradient[2]
    hoop = over_radius(2)
    return np.array([u_r, hoop, w_z, s_r - u_r - hoop, s_z - u_z - over_radius(1), u_z + w_r])


def _hooke(strains: FloatArray, poisson: float) -> FloatArray:
    """Stresses for a shear modulus of 1: under given forces they do not depend on the modulus."""
    stresses = strains.copy()
    stresses[:3] = 2 * (strains[:3] + poisson / (1 - 2 * poisson) * strains[:3].sum(axis=0))
    return stresses


def _end_conditions(
    mesh: GrooveMesh, element_dofs: IndexArray, bending: bool
) -> tuple[IndexArray, FloatArray]:
    """The unknowns that are held, and a displacement vector with their values.

    Both ends stay plane and may slide: the far end is at rest, and the plane of the root is turned
    or pulled. A thick end that moved instead would drown a thin neck's strains in rounding.
    """
    radial, axial = mesh.points.T
    dofs = np.empty((len(radial), 3 if bending else 2), dtype=np.int64)
    dofs[mesh.elements] = element_dofs.T.reshape(len(mesh.elements), 9, -1)
    on_axis, far_end = radial == 0, axial > axial.max() * (1 - 1e-9)
    held = [dofs[mesh.ligament, 1], dofs[far_end, 1]]
    if bending:
        held += [dofs[on_axis, 1], dofs[on_axis, 2], dofs[on_axis & far_end, 0]]
    else:
        held += [dofs[on_axis, 0]]
    imposed = np.zeros(dofs.size)
    imposed[dofs[mesh.ligament, 1]] = -radial[mesh.ligament] if bending else -1
    return np.unique(np.concatenate(held)), imposed
