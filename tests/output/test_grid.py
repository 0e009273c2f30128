import meshio
import numpy as np
import pytest
from panels import B, plain, unit_force

import fembuckle


def test_another_reader_finds_the_sine_wave_and_the_forces(square, tmp_path):
    square.save(tmp_path / "modes.vtu")
    mesh = meshio.read(tmp_path / "modes.vtu")
    x, y, _ = np.pi * mesh.points.T / B
    assert mesh.point_data["mode_1"][:, 2] == pytest.approx(np.sin(x) * np.sin(y), abs=1e-3)
    assert abs(mesh.point_data["mode_2"][:, 2]) == pytest.approx(abs(np.sin(2 * x) * np.sin(y)), abs=3e-3)
    assert mesh.point_data["Nx"] == pytest.approx(-unit_force(10))
    assert mesh.point_data["thickness"] == pytest.approx(10)


def test_a_plate_that_cannot_buckle_has_forces_and_no_modes(stretched):
    assert set(stretched.to_pyvista().point_data) == {"thickness", "Nx", "Ny", "Nxy"}


def test_a_web_leans_as_the_plate_under_it_slopes(stiffened):
    """The joint stays square: ∂v/∂z in the web is −∂w/∂y in the plate."""
    grid = stiffened.to_pyvista()
    plate, motion = len(stiffened.points), grid.point_data["mode_1"]
    x, y, z = grid.points.T
    near = (np.arange(len(x)) < plate) & (np.hypot(x - 250, y - 500) < 25)
    u, v = x[near] - 250, y[near] - 500
    terms = [v, v * abs(v), v**2, v**3, u * v, u, u**2, u**0]  # the web's moment makes the curvature jump
    slope = np.linalg.lstsq(np.column_stack(terms), motion[near, 2])[0][0]
    web = np.flatnonzero((z > 0) & (abs(y - 500) < 1e-6))
    column = web[abs(x[web] - x[web][abs(x[web] - 250).argmin()]) < 1e-6]
    lean = np.polynomial.Polynomial.fit(z[column], motion[column, 1], 4).deriv()(0)
    assert abs(slope) > 1e-3
    assert lean == pytest.approx(-slope, rel=0.03)


def test_a_stiffener_that_buckles_alone_sets_the_scale():
    flat = {"line": [[0, B], [B, B]], "section": {"type": "flat", "height": 150, "thickness": 5}}
    result = fembuckle.solve(plain(t=30, edges="clamped", stiffener=[flat], solve={"tolerance": 0.01}))
    assert abs(result.modes).max() < 1e-6
    assert abs(result.to_pyvista().point_data["mode_1"]).max() == pytest.approx(1)


def test_coarser_sampling_keeps_the_sign_of_each_mode(square):
    def left_quarter(sampled):
        return sampled.modes[1, np.linalg.norm(sampled.points - [250, 500], axis=1).argmin()]

    for detail in (0.02, 0.05, 0.12, 0.35):
        assert left_quarter(square._solution.sample(detail)) == pytest.approx(
            left_quarter(square._sampled), 0.05
        )
