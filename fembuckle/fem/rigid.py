"""Refuse a plate that its supports leave free to move as a rigid body."""

import numpy as np

from ..errors import CaseError
from ..geometry.layout import Layout


def check_held(layout: Layout, foundation: float) -> None:
    """The supports must stop every w = a + b x + c y, or in an endless plate every long wave."""
    if foundation:
        return
    held = [layout.nodes[node] for node, pin in layout.pins.items() if pin.type != "free" or pin.spring]
    slopes: list[complex] = []
    for piece in layout.pieces:
        if piece.holds_deflection or piece.edge.spring:
            held += [piece.arc.start, piece.arc.end, piece.arc.at(0.5)]
        if piece.holds_slope or piece.edge.rotational_spring:
            slopes += [1j * piece.arc.tangent(s) for s in (0.0, 0.4)]
    if not held:
        raise CaseError(
            "edges: no support holds the deflection, so the plate can move as a rigid body. Make an edge "
            '"simple" or "clamped", or add a [[support]] or a foundation.'
        )
    # A strip may hinge about its one supported edge: its twist still resists every wave of finite length.
    if layout.periods:
        return
    directions = np.array([z - held[0] for z in held] + slopes)
    if np.linalg.svd(directions.view(float).reshape(-1, 2), compute_uv=False)[1:].sum() < 1e-5:
        raise CaseError(
            f"edges: the supports all lie on one line, through {layout.where(held[0])}, so the plate can "
            "turn about it as a rigid body. Clamp that edge, or add a support off the line."
        )
