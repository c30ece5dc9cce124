"""What the repository promises about itself."""

import ast
import json
import re
import tomllib
from pathlib import Path

import pytest
import yaml

import rslkit
from rslkit.project import schema

ROOT = Path(__file__).parents[1]
LEVELS = (  # docs/architecture.md, from the bottom up
    {"errors", "units", "files", "cache", "jit"},
    {"hazard", "ntc", "motions", "soil", "response", "regularization", "slope"},
    {"project", "readers"},
    {"study", "checks", "batch"},
    {"report", "widgets"},
    {"cli", "__main__", "__init__"},
)


def level(part):
    return next(number for number, parts in enumerate(LEVELS) if part in parts)


def test_imports_point_down():
    upward = []
    for file in (ROOT / "rslkit").rglob("*.py"):
        own = level(file.relative_to(ROOT / "rslkit").with_suffix("").parts[0])
        for node in ast.walk(ast.parse(file.read_bytes())):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import | ast.ImportFrom) else []
            if isinstance(node, ast.ImportFrom):
                names = [f"{node.module}.{name}" for name in names]
            parts = [name.split(".")[1] for name in names if name.startswith("rslkit.")]
            upward += [(file.name, part) for part in parts if part != "__version__" and level(part) > own]
    assert not upward


def test_the_public_names():
    assert rslkit.__all__ == ["InputError", "RslkitError", "Study", "propagate", "read_profile", "read_record"]
    assert all(getattr(rslkit, name) for name in rslkit.__all__)


def test_the_conda_environment_agrees_with_pyproject():
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *conda, by_pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert {*conda, *by_pip["pip"]} == {*wanted["dependencies"], f"python{wanted['requires-python']}", "pip", "."}


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_are_parameterised_and_stored_without_outputs(path):
    code = [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]
    tags = [tag for cell in code for tag in cell["metadata"].get("tags", ())]
    assert tags.count("parameters") == 1
    assert "verifica" in tags
    assert not any(cell["outputs"] or cell["execution_count"] for cell in code)


def test_every_key_of_the_project_file_is_documented():
    pages = "".join(
        (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("project-file.md", "uncertainty.md")
    )
    tables = [one for one in vars(schema).values() if isinstance(one, type) and issubclass(one, schema.Section)]
    assert not {key for table in tables for key in table.model_fields if not re.search(rf"[`.\[]{key}[`\]]", pages)}


def test_links_between_the_docs_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    texts = {page: re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8")) for page in pages}
    links = [
        (page, *link) for page, text in texts.items() for link in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", text)
    ]
    targets = [((page.parent / name).resolve() if name else page, anchor) for page, name, anchor in links]
    assert not [path for path, _ in targets if not path.exists()]
    assert not [(path.name, anchor) for path, anchor in targets if anchor and anchor not in anchors(path)]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
