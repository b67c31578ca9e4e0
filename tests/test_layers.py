"""Imports run one way, as docs/architecture.md says."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent
LAYERS = [
    *("loaders", "version", "base"),
    *("kernels", "backends", "shop", "search", "method", "validation", "orders", "check", "store", "plan"),
    *("replan", "pipeline", "spark", "api", "examples", "answers", "report", "cli", "__main__"),
]


def layer(module):
    parts = module.split(".")
    return parts[1] if parts[0] == "engine" and len(parts) > 1 else parts[0]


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
