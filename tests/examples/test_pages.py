"""The README and the manual say what the program does."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import fembuckle
from fembuckle.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def block(language, page="README.md"):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.MULTILINE | re.DOTALL)
    return next(text for name, text in blocks if name == language)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    monkeypatch.chdir(tmp_path)


def test_the_first_command_prints_what_is_shown(clone, capsys):
    words = shlex.split(block("").splitlines()[0])
    assert words[:2] == ["python3", "scripts/run"]
    assert block("toml") == Path(words[3]).read_text("utf-8")
    assert main(words[2:]) == 0
    assert block("text") in capsys.readouterr().out
    assert Path(words[-1]).read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("line", block("sh").splitlines(), ids=lambda line: line.split()[1])
def test_the_other_commands(line, clone, capsys):
    words = shlex.split(line, comments=True)[1:]
    assert main(words) == 0
    assert capsys.readouterr().out
    assert all(Path(word).stat().st_size for word in words if word.endswith((".png", ".csv", ".html")))


def test_the_python_examples(clone, capsys):
    exec(block("python"), {})
    assert capsys.readouterr().out == "4.0\n" and Path("square.png").exists()
    exec(block("python", "docs/usage.md"), {})
    assert capsys.readouterr().out.startswith("1.518")  # closed form: k = 4


def test_every_field_of_the_json_is_explained():
    page = (ROOT / "docs/usage.md").read_text("utf-8")
    assert [
        key for key in fembuckle.solve(ROOT / "cases/square.toml").to_dict() if f"`{key}`" not in page
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
