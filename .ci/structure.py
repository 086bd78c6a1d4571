"""Fails on import circles between the files of a crate, and on a layer that uses a higher one.

Usage: structure.py [WORKSPACE]

A file uses another if it names an item that the other defines, directly or through re-exports. Merely
declaring a module or re-exporting an item is no use of it, and tests and comments do not count.
"""

import re
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from modules import Module, crate, home

# The table in this crate's documentation lists its top-level modules, lowest first.
LAYERED = "coca-traits"

# The crates of the language packages, which are outside the workspace.
PACKAGES = ["python", "r/src/rust"]


def uses(root: Module) -> Iterator[tuple[Module, Module, str]]:
    """Each module, another file's module that it uses, and the path by which it does."""
    for module in root.descendants():
        for path in sorted(module.uses):
            used = home(module, path)
            if used and used.file != module.file:
                yield module, used, "::".join(path)


def reachable(graph: dict[Path, dict[Path, str]], start: Path) -> set[Path]:
    found: set[Path] = set()
    waiting = [start]
    while waiting:
        new = graph.get(waiting.pop(), {}).keys() - found
        found |= new
        waiting += new
    return found


def circles(root: Module) -> Iterator[str]:
    """Each largest set of files that all reach each other, with the uses that bind them."""
    graph: dict[Path, dict[Path, str]] = defaultdict(dict)
    for module, used, path in uses(root):
        graph[module.file].setdefault(used.file, path)
    reach = {file: reachable(graph, file) for file in graph}
    groups = {frozenset(other for other in reach[file] if file in reach.get(other, ())) for file in graph}
    for files in sorted(sorted(group) for group in groups if group):
        lines = [f"a circle of {len(files)} files in {root.file.parent}:"]
        for file in files:
            others = [other for other in files if other in graph[file]]
            bonds = [f"{other.relative_to(root.file.parent)} ({graph[file][other]})" for other in others]
            lines.append(f"    {file.relative_to(root.file.parent)} uses {', '.join(bonds)}")
        yield "\n".join(lines)


def layers(root: Module) -> Iterator[str]:
    """Each departure from the order of the table of layers."""
    cells = re.findall(r"^//! \| (\[?`[^|]*)\|", root.file.read_text(), re.M)
    order = [name for cell in cells for name in re.findall(r"`(\w+)`", cell)]
    if not order:
        yield f"{root.file} has no table of layers"
        return
    for name in order:
        if name not in root.children:
            yield f"{root.file} lists the layer {name}, which is no module"
    for name, child in root.children.items():
        # A module that only re-exports needs no place.
        if name not in order and any(module.defines or module.uses for module in child.descendants()):
            yield f"{root.file} does not list the module {name} among its layers"
    height = {(name,): place for place, name in enumerate(order)}
    for module, used, path in uses(root):
        own, other = module.path[:1], used.path[:1]
        if own in height and other in height and height[other] > height[own]:
            yield f"{module.file} uses {path} from the higher layer {other[0]}"


def faults(workspace: Path) -> Iterator[str]:
    members = tomllib.loads((workspace / "Cargo.toml").read_text())["workspace"]["members"]
    for member in [".", *members, *PACKAGES]:
        for name in ("lib.rs", "main.rs"):
            file = workspace / member / "src" / name
            if file.exists():
                yield from circles(crate(file))
    yield from layers(crate(workspace / LAYERED / "src/lib.rs"))


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(*sys.argv[1:]))) or None)
