"""Imports run one way, as docs/architecture.md says."""

import ast
from collections import Counter
from importlib import import_module
from pathlib import Path

import networkx
import pytest

ROOT = Path(__file__).parent.parent
LAYERS = [
    *("loaders", "version", "base"),
    *("kernels", "backends", "shop", "search", "method", "validation", "orders", "check", "store", "plan"),
    *("warnings", "replan", "choices", "pipeline", "spark", "api", "examples", "scenario"),
    *("answers", "report", "cli", "__main__"),
]
LOADER_STAGES = [
    *("former_names", "base", "schema", "systems", "model", "naming", "formats", "cells", "databases", "settings"),
    *("selects", "finding", "warnings", "plant", "slices", "proposal"),
]


def layer(module):
    parts = module.split(".")
    if parts[0] == "engine" and len(parts) > 1:
        return parts[1]
    return parts[0] if parts[0] in ("engine", "loaders") else None


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{each.name}" for each in node.names)


def test_no_module_imports_from_a_later_layer():
    paths = [*ROOT.glob("loaders/**/*.py"), *ROOT.glob("engine/**/*.py")]
    paths.remove(ROOT / "engine" / "__init__.py")
    backward = []
    for path in paths:
        own = LAYERS.index(layer(".".join(path.relative_to(ROOT).with_suffix("").parts)))
        backward += [(path.name, name) for name in imported(path) if layer(name) in LAYERS[own + 1 :]]
    assert len(paths) > 100
    assert backward == []


def test_no_two_classes_have_one_name():
    paths = [*ROOT.glob("loaders/**/*.py"), *ROOT.glob("engine/**/*.py")]
    nodes = (node for path in paths for node in ast.parse(path.read_text(encoding="utf-8")).body)
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef) and not node.name.startswith("_"))
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []


def loader_imports():
    """A graph of the modules of loaders, with an edge for each import, even one inside a function."""
    paths = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in ROOT.glob("loaders/**/*.py")}
    paths = {name.removesuffix(".__init__"): path for name, path in paths.items()}
    graph = networkx.DiGraph()
    for module, path in paths.items():
        for name in imported(path):
            home = name if name in paths else name.rpartition(".")[0]
            if layer(name) == "loaders":
                assert home in paths, f"{module} imports {name} by a former name"
                graph.add_edge(module, home)
    graph.remove_edges_from(list(graph.out_edges("loaders")))
    return graph


def test_no_stage_of_the_loaders_imports_from_a_later_stage():
    def stage(module):
        return LOADER_STAGES.index(module.split(".")[1])

    imports = loader_imports().edges
    assert len(imports) > 100
    assert [(module, name) for module, name in imports if name == "loaders" or stage(name) > stage(module)] == []


def test_the_loaders_have_no_import_circle():
    assert list(networkx.simple_cycles(loader_imports())) == []


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("matching", "match"),
        ("names", "shown"),
        ("plain", "as_text"),
        ("queries", "literal"),
        ("settings", "Settings"),
        ("values", "parse_value"),
    ],
)
def test_a_loader_is_found_under_its_former_name(module, name):
    assert callable(getattr(import_module(f"loaders.{module}"), name))


def test_a_former_name_gives_the_module_of_today():
    from loaders import zones
    from loaders.base import zones as of_today

    assert zones is of_today
