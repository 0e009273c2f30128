import pytest
from panels import plain

import fembuckle

MARKUP = '</script><img src=x onerror="document.title=1"> $x^{2$ & <b>bold</b>'


@pytest.fixture(scope="session")
def markup():
    """Text that HTML, JavaScript and matplotlib's mathtext would each take for their own."""
    return MARKUP


@pytest.fixture(scope="session")
def square():
    """Its modes are sin(m π x / a) sin(π y / b), with k = 4 and 6.25."""
    compare = [{"label": MARKUP, "k": 5}]
    return fembuckle.solve(plain(t=10, title=MARKUP, units="N-mm", solve={"modes": 2}, compare=compare))


@pytest.fixture(scope="session")
def stiffened():
    tee = {"type": "tee", "height": 100, "thickness": 8, "flange_width": 50, "flange_thickness": 8}
    stiffener = {"line": [[0, 500], [1000, 500]], "section": tee}
    return fembuckle.solve(plain(t=8, units="N-mm", stiffener=[stiffener], solve={"tolerance": 0.01}))


@pytest.fixture(scope="session")
def stretched():
    return fembuckle.solve(plain(load={"Nx": 1}))


@pytest.fixture(scope="session")
def unconverged():
    return fembuckle.solve(plain(solve={"order": 2, "mesh_size": 900}))
