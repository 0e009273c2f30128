"""Stiffeners along the sides of the mesh: the plate's element again, in one dimension.

Each vertex of a stiffener has a rotation vector, which all stiffeners that meet there share. Between
vertices, deflection and twist are the polynomials with those end values and with the plate's moments.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from ..case.schema import Section, Stiffener
from ..geometry.layout import SMOOTH, Piece
from .assembly import Part
from .cross_section import AXIAL, BENT, OWN, TWIST, CrossSection, W, cross_section
from .elements import hermite_lift
from .polynomials import FACETS, legendre, legendre_derivative
from .space import Sides, Space
from .unknowns import Unknowns

Term = tuple[np.ndarray, np.ndarray | float]
"""Unknowns (side, k), and the weights with which they make up k of a function's coefficients."""


@dataclass
class Run:
    """The sides under stiffeners of one cross-section."""

    space: Space
    beam: Stiffener
    section: CrossSection
    sides: Sides
    sense: np.ndarray
    """+1 where the side runs with the stiffener."""

    @cached_property
    def vertices(self) -> np.ndarray:
        return self.sides.pick(self.space.mesh.triangles, FACETS)

    @cached_property
    def bays(self) -> np.ndarray:
        return self.sides.pick(self.space.mesh.bays, FACETS)

    @cached_property
    def tangents(self) -> np.ndarray:
        return self.sides.tangent[:, -2:] * self.sense[:, None]

    @property
    def step(self) -> np.ndarray:
        """ds/dξ, as a column."""
        return (self.sense * self.sides.length)[:, None]

    @property
    def shear_length(self) -> np.ndarray | float:
        """ℓ = √(EI / GA). A beam has none, but its tiniest sides get a little to keep round-off down."""
        if self.beam.section:
            return self.section.shear_length
        return 0.003 * self.space.panel.case.solve.tolerance**0.5 * (abs(self.step) < 1e-3)


class Beams:
    """The elements of a run. Each function is a polynomial, given by `shapes` times weighted unknowns."""

    def __init__(self, run: Run, functions: list[tuple[np.ndarray, list[list[Term]]]]) -> None:
        self.run, degree = run, run.space.order + 3
        dofs, weights, columns, first = [], [], [], 0
        for _, groups in functions:
            for terms in groups:
                for numbers, weight in terms:
                    dofs.append(numbers)
                    weights.append(np.broadcast_to(weight, numbers.shape))
                    columns.append(first + np.arange(numbers.shape[1]))
                first += terms[0][0].shape[1]
        self.dofs, self.weights = np.hstack(dofs), np.hstack(weights)
        values = block_diag(*(shapes for shapes, _ in functions))[:, np.concatenate(columns)]
        values = values.reshape(len(functions), degree + 1, -1)
        D = legendre_derivative(degree)
        self.shapes = np.array([values, D @ values, D @ D @ values])
        """Axes are derivative in ξ, function, Legendre degree, unknown."""
        self._slopes = legendre(degree, run.space.tables.s) @ self.shapes[1]
        # With transverse shear, a wall's complementary energy is ∫ M² + ℓ² M′². That softens each eigenvector
        # of Dᵀ D in q″, and keeps a short side's stiffness at 1/h: at 1/h³, round-off would swamp the rest.
        squares, self._waves = np.linalg.eigh(D.T @ D)
        self._scales = np.ones((len(run.step), 3, degree + 1)) / run.step[:, None] ** np.arange(3)[:, None]
        self._scales[:, 2] /= np.sqrt(1 + np.maximum(squares, 0) * (run.shear_length / run.step) ** 2)

    def _part(self, factors: np.ndarray, matrices: np.ndarray) -> Part:
        size = self.dofs.shape[1]
        total = (factors @ matrices.reshape(len(matrices), -1)).reshape(-1, size, size)
        return self.dofs, total * self.weights[:, :, None] * self.weights[:, None]

    def stiffness(self) -> Part:
        """∫ Qᵀ C Q ds, as a sum over pairs of derivatives and over the eigenvectors."""
        C, terms = self.run.section.C, (self._waves.T @ self.shapes).swapaxes(1, 2)
        factors, products = [], []
        for a, b in np.argwhere(np.triu(C.any(axis=(1, 3)))):
            product = terms[a].swapaxes(1, 2) @ C[a, :, b] @ terms[b]
            factor = abs(self.run.step) * self._scales[:, a] * self._scales[:, b]
            if b < 2:  # all eigenvectors have the same factor
                product, factor = product.sum(axis=0, keepdims=True), factor[:, :1]
            products.append(product if a == b else product + product.swapaxes(1, 2))
            factors.append(factor)
        if not products:  # a bare area
            return self._part(np.zeros_like(self.run.step), np.zeros((1, *self.dofs.shape[1:] * 2)))
        return self._part(np.hstack(factors), np.concatenate(products))

    def geometric_stiffness(self, stress: np.ndarray) -> Part:
        """−∫ σ q′ᵀ H q′ ds."""
        slopes = self._slopes.swapaxes(0, 1)
        per_point = slopes.swapaxes(1, 2) @ self.run.section.H @ slopes
        return self._part(-stress * self.run.space.tables.line_weights / abs(self.run.step), per_point)

    def functions(self, modes: np.ndarray) -> np.ndarray:
        """The Legendre coefficients of each function: axes are mode, side, function, degree."""
        return np.tensordot(modes[:, self.dofs] * self.weights, self.shapes[0], (2, 2))

    def shortening(self, mode: np.ndarray, lateral: bool = False) -> np.ndarray:
        """q′ᵀ H q′ at the quadrature points, or only the `lateral` part that twist and sway cause."""
        slopes = np.tensordot(mode[self.dofs] * self.weights / self.run.step, self._slopes, (1, 2))
        slopes[:, W] *= not lateral
        return (slopes.conj() * (self.run.section.H @ slopes)).real.sum(axis=1)

    def energies(self, mode: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Twice the strain energy by side and Legendre degree, and that of twist and sway by side."""
        Q = np.tensordot(mode[self.dofs] * self.weights, self.shapes, (1, 3))
        Q = (
            Q @ self._waves * (np.sqrt(abs(self.run.step))[:, None] * self._scales)[:, :, None]
        ) @ self._waves.T
        lateral = Q.copy()
        lateral[:, :, [f for f in (W, BENT, AXIAL) if f < Q.shape[2]]] = 0
        C = self.run.section.C.reshape(3 * Q.shape[2], -1)
        flat = (values.reshape(len(Q), len(C), -1) for values in (Q, lateral))
        total, twist = ((values.conj() * (C @ values)).real.sum(axis=1) for values in flat)
        return total, twist.sum(axis=1)

    def false_shear(self, mode: np.ndarray) -> np.ndarray:
        """Twice the energy, by side, in the shear that a beam is given only against round-off."""
        if self.run.beam.section:
            return np.zeros(len(self.dofs))
        scales, step = self._scales[:, 2], self.run.step
        curvature = mode[self.dofs] * self.weights @ (self._waves.T @ self.shapes[2, BENT]).T * scales
        shares = 1 - (scales * step**2) ** 2
        return self.run.section.C[2, BENT, 2, BENT] * abs(curvature**2 * shares * step).sum(axis=1)


def stiffener_elements(space: Space, unknowns: Unknowns) -> list[Beams]:
    """The elements of all stiffeners and edge beams. Their own unknowns are added to `unknowns`."""
    runs = list(_runs(space))
    if not runs:
        return []
    joints = _Joints(space, runs, unknowns)
    return [Beams(run, (_section if run.beam.section else _beam)(run, joints, unknowns)) for run in runs]


def _runs(space: Space) -> Iterator[Run]:
    members: dict[tuple, list[tuple[np.ndarray, int]]] = defaultdict(list)
    for i, piece in enumerate(space.panel.layout.pieces):
        for beam, sense in () if piece.hinge else piece.beams:
            which = np.flatnonzero(space.sides.piece == i)
            thickness = space.sides.thickness[which].mean() if beam.section else 0.0
            plain = Stiffener(
                EI=beam.EI, GJ=beam.GJ, area=beam.area, section=beam.section, E=beam.E, nu=beam.nu
            )
            members[plain, float(f"{thickness:.6g}"), round(sense * piece.arc.curvature, 9)].append(
                (which, heading(beam, complex(piece.arc.tangent(0.0)), sense))
            )
    for (beam, thickness, curvature), parts in members.items():
        sides = space.sides[np.concatenate([which for which, _ in parts])]
        sense = sides.sense * np.concatenate([np.full(len(which), sense) for which, sense in parts])
        yield Run(space, beam, cross_section(space.panel, beam, thickness, curvature), sides, sense)


def heading(beam: Stiffener, tangent: complex, sense: int) -> int:
    """The sense in which to run along a piece. Flats and tees in line all get the same, and so join up."""
    if not beam.section or beam.section.type == "angle":
        return sense
    # Any half-plane will do whose border is no likely direction.
    return 1 if (tangent * np.exp(-0.3j)).real > 0 else -1


def runs_on(a: complex, b: complex) -> bool:
    return abs(a - b) < SMOOTH


def crosses(a: complex, b: complex) -> bool:
    """Whether one web meets another steeply enough, at about 12° or more, to brace it."""
    return abs((a / b).imag) > 0.2


def _parallel(a: complex, b: complex) -> bool:
    return abs((a / b).imag) < SMOOTH


class _Joints:
    """The unknowns that neighbouring elements share."""

    def __init__(self, space: Space, runs: list[Run], unknowns: Unknowns) -> None:
        self.unknowns = unknowns
        self.shared: dict[tuple[int, Section], list[tuple[complex, int]]] = defaultdict(list)
        needed: dict[int, list[complex]] = defaultdict(list)
        self.sections: dict[int, list[tuple[complex, Section]]] = defaultdict(list)
        for run in runs:
            beam = run.beam
            turns = [1] * bool(beam.EI or beam.section) + [1j] * bool(beam.GJ or beam.section)
            for vertex, tangent in zip(
                run.vertices.ravel().tolist(), run.tangents.ravel().tolist(), strict=True
            ):
                needed[vertex] += [turn * tangent for turn in turns]
                if beam.section:
                    self.sections[vertex].append((tangent, beam.section))

        self.supports: dict[int, list[tuple[complex, Piece]]] = defaultdict(list)
        """The supported lines through each vertex, and their directions."""
        pieces = space.panel.layout.pieces
        sides = space.sides_where([p.holds_deflection or p.holds_slope for p in pieces])
        vertices, tangents = sides.pick(space.mesh.triangles, FACETS).ravel(), sides.tangent[:, -2:].ravel()
        for i, vertex, tangent in zip(
            sides.piece.repeat(2), vertices.tolist(), tangents.tolist(), strict=True
        ):
            self.supports[vertex].append((tangent, pieces[i]))

        # A rotation has components along an axis and across it; those that are held or idle are fixed.
        self.axis = np.ones(space.mesh.vertices, complex)
        self.first = np.zeros(space.mesh.vertices, int)
        for vertex, directions in needed.items():
            held = [d for d, piece in self.supports[vertex] if piece.holds_deflection]
            held += [1j * d for d, piece in self.supports[vertex] if piece.holds_slope]
            self.axis[vertex] = axis = next(iter(held + directions), 1)
            across = any(not _parallel(d, axis) for d in directions) and all(_parallel(d, axis) for d in held)
            self.first[vertex] = unknowns.add(fixed=[bool(held or not directions), not across])

    def rotation(self, run: Run, direction: np.ndarray, scale: np.ndarray | float = 1.0) -> list[Term]:
        """The slope in a direction at both ends of each side."""
        parts, first = direction / self.axis[run.vertices] * scale, self.first[run.vertices]
        return [
            (self.unknowns.slot(first + k, run.bays), part) for k, part in enumerate((parts.real, parts.imag))
        ]

    def wall_ends(self, run: Run) -> np.ndarray:
        """The first unknown, at both ends of each side, of φ′ and the walls' values and slopes."""
        assert run.beam.section
        firsts = []
        for vertex, tangent in zip(run.vertices.ravel().tolist(), run.tangents.ravel().tolist(), strict=True):
            known = self.shared[vertex, run.beam.section]
            if not any(runs_on(d, tangent) for d, _ in known):
                known.append((tangent, self.unknowns.add(self._held_walls(run, vertex, tangent))))
            firsts.append(next(first for d, first in known if runs_on(d, tangent)))
        return np.reshape(firsts, (-1, 2))

    def _held_walls(self, run: Run, vertex: int, tangent: complex) -> list[bool]:
        """A support across the stiffener, or a crossing section at least as tall, keeps the walls straight.

        A clamp across it, or a plane of symmetry at right angles, stops them from warping.
        """
        section, flanges = run.beam.section, run.section.flanges
        assert section
        across = [(d, piece) for d, piece in self.supports[vertex] if not _parallel(d, tangent)]
        braced = any(piece.holds_deflection for _, piece in across) or any(
            crosses(d, tangent) and other.height >= section.height and other.sides >= section.sides
            for d, other in self.sections[vertex]
        )
        built_in = any(
            p.holds_slope and (p.holds_deflection or _parallel(1j * d, tangent)) for d, p in across
        )
        shapes = len(run.section.H) - OWN - flanges
        return [built_in] + [braced, built_in] * shapes + [built_in] * flanges


def _trace(space: Space) -> np.ndarray:
    return np.pad(space.element.trace, ((0, 3), (0, 0)))


def _beam(run: Run, joints: _Joints, unknowns: Unknowns) -> list:
    """The deflection; the same lifted to the vertices' slopes; and the twist."""
    order, trace = run.space.order, _trace(run.space)
    w = [(unknowns.w_on(run.sides), 1.0)]
    lift = hermite_lift(order - 1, 2, order + 3)
    bent = np.hstack([lift[:, 2:4], lift[:, 4:] @ trace[: order - 1] + lift[:, :2] @ np.eye(2, order + 1)])
    twist = [joints.rotation(run, 1j * run.tangents), [(unknowns.alpha_on(run.sides), run.sense[:, None])]]
    slopes = joints.rotation(run, run.tangents, run.step)
    return [(trace, [w]), (bent, [slopes, w]), (hermite_lift(order, 1, order + 3), twist)]


def _section(run: Run, joints: _Joints, unknowns: Unknowns) -> list:
    """The deflection, the section's rotation, the twist, the axial displacement, and the walls' shapes."""
    order, trace, first = run.space.order, _trace(run.space), joints.wall_ends(run)
    degree, bay = order + 3, (run.bays[:, :1] & run.bays[:, 1:])

    def inner(count: int) -> list[Term]:
        numbers = unknowns.add(fixed=[False] * (len(bay) * count)) + np.arange(len(bay) * count)
        return [(unknowns.slot(numbers.reshape(len(bay), count), bay), 1.0)]

    def end(k: int, scale: np.ndarray | float) -> list[Term]:
        return [(unknowns.slot(first + k, run.bays), scale)]

    alpha = [(unknowns.alpha_on(run.sides), run.sense[:, None])]
    functions = {
        W: (trace, [[(unknowns.w_on(run.sides), 1.0)]]),
        BENT: (hermite_lift(order - 1, 1, degree), [joints.rotation(run, run.tangents), inner(order - 1)]),
        TWIST: (
            hermite_lift(order, 2, degree),
            [joints.rotation(run, 1j * run.tangents), end(0, run.step), alpha],
        ),
        AXIAL: (trace, [unknowns.axial_on(run.sides, run.tangents[:, :1])]),
    }
    wall = hermite_lift(order - 2, 2, degree)
    shapes = len(run.section.H) - OWN - run.section.flanges
    for k in range(shapes):
        functions[OWN + k] = (wall, [end(1 + 2 * k, 1.0), end(2 + 2 * k, run.step), inner(order - 2)])
    for k in range(run.section.flanges):
        functions[OWN + shapes + k] = (
            hermite_lift(order, 1, degree),
            [end(1 + 2 * shapes + k, 1.0), inner(order)],
        )
    return list(functions.values())
