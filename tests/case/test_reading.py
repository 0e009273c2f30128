import copy
import json
import pickle
import random
import subprocess
import sys
import tomllib

import numpy as np
import pytest
from msgspec.structs import replace

from fembuckle import Case, CaseError
from fembuckle.case import limits, read_case, schema

TEXT = """\
title = "Träger, 20 °C"
units = "N-mm"

[parameters]
a = "2*b"
b = "1 m"

[material]
E = "210 GPa"
nu = 0.3
yield = 355

[plate]
rectangle = ["a", "b"]
thickness = 8

[[hole]]
circle = { center = ["a/2", 500], diameter = 400 }

[[hole]]
rectangle = { center = [300, 300], size = [100, 200], radius = 20 }

[edges]
all = "simple"
top = { type = "free", EI = 1e9 }

[[stiffener]]
line = [[0, 800], ["a", 800]]
section = { type = "tee", height = 80, thickness = 8, flange_width = 60, flange_thickness = 10 }
sides = 2

[load]
sigma_x = [90, -90]
tau = "40*x/a"

[[compare]]
label = "Shear"
k = "5.34 + 4*(b/a)^2"
"""
WEB = tomllib.loads(TEXT)
CARBON = {"E1": 130e3, "E2": 10e3, "G12": 6e3, "nu12": 0.28}
PLIES = CARBON | {"plies": [{"angle": 0, "thickness": 1}]}
BARE = {"rectangle": [1, 1]}


def meaning(case):
    return replace(case, source={}, folder=None)


def saved(tmp_path, content, name="case.toml"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path / name


def test_everything_is_resolved():
    case = read_case(WEB)
    assert case.parameters == {"a": 2000, "b": 1000}
    assert (case.material.E, case.material.yield_stress) == (210000, 355)
    assert case.holes[0].circle == schema.Circle((1000, 500), 400)
    assert case.edges == {"all": schema.Edge("simple"), "top": schema.Edge("free", EI=1e9)}
    assert case.stiffeners[0].section.sides == 2
    assert case.load.sigma_x == (90, -90)
    assert case.load.tau(500, 0) == 10
    assert case.compare[0].k == pytest.approx(6.34)
    assert pickle.loads(pickle.dumps(case)) == case


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    for text in (TEXT, json.dumps(WEB, indent=1, ensure_ascii=False)):
        path = saved(tmp_path, text.replace("\n", newline).encode(encoding))
        assert meaning(read_case(path)) == meaning(read_case(WEB))


def test_any_letter_case(tmp_path):
    case, plain = read_case(saved(tmp_path, TEXT.upper())), read_case(WEB)
    for name in ("units", "material", "plate", "holes", "stiffeners"):
        assert getattr(case, name) == getattr(plain, name)
    assert case.edges["TOP"] == plain.edges["top"]


def test_one_table_may_stand_for_a_list():
    case = read_case(
        WEB | {"hole": {"circle": {"centre": [1, 2], "diameter": 3}}}, {"hole.1.circle.center.2": 5}
    )
    assert case.holes == (schema.Hole(schema.Circle((1, 5), 3)),)


def test_a_spring_at_a_point_is_a_force_per_length():
    point = {"type": "free", "point": [1, 1]}
    assert read_case(WEB | {"support": point | {"spring": "2 kN/mm"}}).supports[0].spring == 2000
    with pytest.raises(CaseError, match="force per length is needed"):
        read_case(WEB | {"support": point | {"spring": "1 ksi"}})


def test_numpy_and_pint_values():
    from pint import Quantity

    plate = {"polygon": np.array([[0, 0], [4, 0], [0, 3]]), "thickness": Quantity(0.5, "inch"), "width": None}
    case = read_case(WEB | {"plate": plate, "solve": {"modes": np.int64(3)}}, {"a": np.float32(5)})
    assert case.plate == schema.Plate(polygon=((0, 0), (4, 0), (0, 3)), thickness=12.7)
    assert type(case.solve.modes) is int
    assert meaning(read_case(tomllib.loads(case.to_toml()))) == meaning(case)


def test_overrides_follow_through_and_leave_the_source_alone():
    before = copy.deepcopy(WEB)
    changes = {"B": "20 in", "solve.modes": "4", "hole[2].rectangle.size": "[50, 60]", "edges.all.GJ": 5}
    case = read_case(WEB, changes | {"periodic.x": "true"})
    assert case.plate.rectangle == (1016, 508)
    assert (case.solve.modes, case.holes[1].rectangle.size, case.periodic.x) == (4, (50, 60), True)
    assert case.edges["all"] == schema.Edge("simple", GJ=5)
    assert case.with_parameters(b=100).plate.rectangle == (200, 100)
    assert case.parameters["b"] == 508
    assert before == WEB


def test_files_are_found_from_the_case_and_after_to_toml(tmp_path):
    (tmp_path / "meshes").mkdir()
    mesh = saved(tmp_path / "meshes", "", "web.msh")
    case = Case.read(saved(tmp_path, TEXT.replace('rectangle = ["a", "b"]', r"mesh = 'meshes\web.msh'")))
    assert case.plate.mesh == mesh
    assert meaning(Case.read(saved(tmp_path / "meshes", case.to_toml()))) == meaning(case)
    with pytest.raises(CaseError, match=r'plate\.mesh.*Did you mean "web\.msh"'):
        case.with_parameters(**{"plate.mesh": "meshes/webb.msh"})


@pytest.mark.parametrize(
    ("key", "name", "meant"), [("mesh", "a.DXF", "drawing"), ("drawing", "a.inp", "mesh")]
)
def test_a_file_under_the_wrong_key(tmp_path, key, name, meant):
    with pytest.raises(CaseError, match=f"Give it as plate.{meant}"):
        read_case(WEB | {"plate": {key: saved(tmp_path, "", name), "thickness": 1}})


def test_a_case_made_by_hand_is_checked():
    material, load = schema.Material(E=1, nu=0.3), schema.Load(Nx=-1)
    case = Case(material=material, plate=schema.Plate(rectangle=(2, 1), thickness=0.1), load=load)
    assert meaning(read_case(case)) == meaning(case)
    with pytest.raises(CaseError, match=r"material\.nu"):
        read_case(replace(case, material=schema.Material(E=1, nu=3)))
    with pytest.raises(CaseError, match=r"plate\.thickness"):
        read_case(replace(read_case(WEB), plate=replace(case.plate, thickness=-1)))


def test_a_case_altered_by_hand_keeps_the_change_and_its_parameters():
    case = read_case(WEB)
    stiffener = replace(case.stiffeners[0], line=np.array([[0, 1], [2, 3]]))
    altered = read_case(replace(case, plate=replace(case.plate, thickness=12.0), stiffeners=(stiffener,)))
    again = altered.with_parameters(b=10)
    assert (again.plate.thickness, again.plate.rectangle) == (12, (20, 10))
    assert again.stiffeners == (replace(stiffener, line=((0, 1), (2, 3))),)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"plate.Thikness": 1}, r'^plate.Thikness: unknown key. Did you mean "thickness"'),
        ({"material.poisson": 1}, 'Did you mean "nu"'),
        ({"material.thickness": 1}, "belongs in plate"),
        ({"material.units": "N-m"}, "top of the case"),
        ({"edges.units": "N-m"}, "top of the case"),
        ({"edges.left": "pinned"}, r'^edges.left.*Did you mean "simple"'),
        ({"edges.left": {"spring": 1}}, r"^edges.left.type: it is missing"),
        ({"edges.all.spring": 1}, '^edges.all.spring.*no effect.*"free"'),
        ({"edges.top": {"type": "clamped", "rotational_spring": 1}}, 'no effect.*"simple"'),
        ({"bb": 1}, 'Did you mean "b"'),
        ({"units": "SI"}, "^units.*N-mm"),
        ({"hole.3.name": "x"}, "from 1 to 2"),
        ({"hole.1.name": "Left"}, r"^hole\[1\].name"),
        ({"hole.1.name": "hole2"}, "another hole"),
        ({"hole.1.circle.diameter": 0}, r"^hole\[1\].circle.diameter.*greater than 0"),
        ({"hole.2.rectangle.radius": 51}, r"^hole\[2\].rectangle.radius.*at most 50"),
        ({"hole.1.circle.radius": 5}, "twice the radius"),
        ({"load.tau": "40*cos(30)"}, "^load.tau.*30 looks like degrees"),
        ({"material.nu": 0.6}, "^material.nu.*at most 0.5"),
        ({"material.nu": "0,3"}, "^material.nu.*point"),
        ({"material.E": 210}, "^material.yield.*same unit"),
        ({"material.E": True}, "^material.E.*found true"),
        ({"material.E": float("nan")}, "^material.E.*finite"),
        ({"material.E": 10**400}, "^material.E.*too large"),
        ({"material.E": "x"}, "^material.E.*x or y"),
        ({"material.G12": 1}, "^material.G12.*orthotropic"),
        ({"plate.thickness": 1j}, "^plate.thickness.*complex"),
        ({"plate.rectangle": [2000, 5, 1000]}, "^plate.rectangle.*comma"),
        ({"plate.circle": {"center": [0, 0], "diameter": 1}}, "rectangle and circle exclude"),
        ({"plate.file_unit": "MPa"}, "^plate.file_unit.*length"),
        ({"stiffener.1.section.type": "flat"}, "no flange"),
        ({"stiffener.1.section.flange_width": 0}, "needs a flange"),
        ({"stiffener.1.GJ": 1}, r"^stiffener\[1\].GJ"),
        ({"stiffener.1.sides": 3}, "sides.*at most 2"),
        ({"load.Nx": 1}, "Nx and sigma_x"),
        ({"load.temperature": 1}, "^material.alpha"),
        ({"load.field": __file__}, "^load.sigma_x.*field"),
        ({"load.sigma_x": [0, 0], "load.tau": 0}, "no load"),
        ({"solve.modes": 1.5}, "whole number"),
        ({"solve.modes": limits.MAX_MODES + 1}, "^solve.modes"),
        ({"solve.tolerance": 0.5}, "^solve.tolerance"),
        ({"solve.order": 4}, "^solve.mesh_size"),
        ({"compare.1.load_factor": 1}, "exclude"),
    ],
)
def test_a_bad_value_names_its_key(changes, message):
    with pytest.raises(CaseError, match=message):
        read_case(WEB, changes)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"format": 2}, "^format.*Upgrade"),
        ({"holes": []}, 'Did you mean "hole"'),
        ({"LOAD": {"Nx": 1}}, "twice"),
        ({"edges": {"top": "free", "Top": "simple"}}, "same edge"),
        ({"parameters": {"x": 1}}, "^parameters.x"),
        ({"material": None}, "^material: it is missing"),
        ({"material": CARBON | {"nu12": 4}}, "^material.nu12"),
        ({"material": CARBON}, r"^stiffener\[1\].E"),
        ({"material": CARBON, "plate": WEB["plate"] | {"theory": "mindlin"}}, "^material.G23"),
        ({"material": PLIES}, "^plate.thickness.*plies"),
        ({"material": PLIES, "plate": BARE, "region": [{"on": 1, "thickness": 1}]}, "^region"),
        ({"plate": BARE}, "^plate.thickness: it is missing"),
        ({"plate": {"polygon": [[0, 0], [1, 1], [0, 0]]}}, "no area"),
        ({"support": [{"on": "top"}]}, r"^support\[1\].type"),
        ({"support": [{"on": "top", "type": "soft", "spring": 1}]}, r"^support\[1\].spring"),
        ({"restraint": [{"fix": "x"}]}, "needs one of"),
        ({"edge_load": [{"on": "top"}]}, "no load"),
        ({"hole": WEB["hole"] * limits.MAX_HOLES}, "limit"),
    ],
)
def test_a_bad_table_names_its_key(tables, message):
    with pytest.raises(CaseError, match=message):
        read_case(WEB | tables)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT.replace("0.3", "0,3"), "line 10.*point"),
        (TEXT.replace("[300, 300]", "[1,000, 300]"), "thousands"),
        (TEXT.replace("-90", "−90"), "hyphen"),
        (TEXT + "k = 5", "line 39.*twice"),
        (TEXT.replace("0.3", ".3"), "both sides"),
        (TEXT.replace("= 8\n", "= 8 mm\n"), "in quotes"),
        (TEXT.replace('"simple"', "simple"), "in quotes"),
        (TEXT.replace('"simple"', "“simple”"), "straight quotes"),
        (TEXT.replace("[[hole]]", "[hole]"), r"\[\[hole\]\]"),
        ('{"title": "a", "title": "b"}', "twice"),
        ('{"title": "a",}', "comma after"),
        (json.dumps(WEB)[:300], "not valid JSON"),
        ("a = " + "[" * 10**5, "nested"),
        ('{"a":' * 10**5, "nested"),
        ("a" + ".a" * 10**5 + " = 1", "nested"),
        ("a = " + "1" * 10**4, "not valid TOML"),
        ("\n", "empty"),
        ("PK\3\4\0\0\1\2\3\4\5\6\7", "not a text file"),
    ],
    ids=range(18),
)
def test_a_bad_file_gets_its_cure(tmp_path, text, message):
    with pytest.raises(CaseError, match=message):
        read_case(saved(tmp_path, text))


def test_files_that_cannot_be_read(tmp_path):
    large = saved(tmp_path, b" " * (limits.MAX_CASE_BYTES + 1))
    for path, message in [(tmp_path, "folder"), (tmp_path / "no", "does not exist"), (large, "too large")]:
        with pytest.raises(CaseError, match=message):
            read_case(path)


def test_a_dict_that_holds_itself():
    loop = {}
    loop["plate"] = loop
    with pytest.raises(CaseError, match="nested"):
        read_case(loop)


def test_large_cases_are_legal():
    case = read_case(WEB | {"hole": WEB["hole"] * 500, "solve": {"modes": 500, "max_unknowns": 5e6}})
    assert (len(case.holes), case.solve.max_unknowns) == (1000, 5_000_000)


def test_a_plain_case_imports_nothing_heavy():
    case = {"material": {"E": 1, "nu": 0}, "plate": BARE | {"thickness": "1/9"}, "load": {"Nx": "-y"}}
    code = (
        f"import sys, fembuckle; fembuckle.Case.read({case}); print({{'numpy', 'pint'}} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def read_or_refuse(source, changes=None):
    """Whether it was read. What is read must survive being written and read again."""
    try:
        case = read_case(source, changes)
    except CaseError as error:
        assert len(str(error)) < 1000
        return False
    assert meaning(read_case(tomllib.loads(case.to_toml()))) == meaning(case)
    return True


def places(node, path=()):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key, (*path, str(key + 1 if isinstance(key, int) else key))
        yield from places(node[key], (*path, str(key + 1 if isinstance(key, int) else key)))


def test_mutated_values():
    rng = random.Random(3)
    odd = [None, True, 0, -1, 7, 1e300, "", "x", "a", "[", "5 N", [], {}, [[]], [None], {"a": {}}, b"1", {1}]
    read = 0
    for _ in range(1500):
        case = copy.deepcopy(WEB)
        node, key, path = rng.choice(list(places(case)))
        other, other_key, _ = rng.choice(list(places(WEB)))
        value = rng.choice([rng.choice(odd), other[other_key]])
        read += read_or_refuse(WEB, {".".join(path): value})
        node[other_key if isinstance(node, dict) and rng.random() < 0.3 else key] = value
        read += read_or_refuse(case)
    assert read > 100


@pytest.mark.parametrize("text", [TEXT, json.dumps(WEB)], ids=["toml", "json"])
def test_mutated_bytes(tmp_path, text):
    rng = random.Random(4)
    read = 0
    for _ in range(1000):
        data = bytearray(text.encode(rng.choice(["utf-8", "utf-8", "utf-16"])))
        at = rng.randrange(len(data))
        data[at : at + rng.choice([0, 1, 1, 9, 9999])] = rng.choices(
            b'[]{}",=.\n\\#-e01 \0\xff\xa0', k=rng.randrange(3)
        )
        read += read_or_refuse(saved(tmp_path, bytes(data)))
    assert read > 20
