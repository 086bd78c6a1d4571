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

# The table in this crate's documentation lists its layers, lowest first.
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
    order = [tuple(name.split("::")) for cell in cells for name in re.findall(r"`([\w:]+)`", cell)]
    if not order:
        yield f"{root.file} has no table of layers"
        return
    for layer in set(order) - {module.path for module in root.descendants()}:
        yield f"{root.file} lists the layer {'::'.join(layer)}, which is no module"

    def layer_of(module: Module) -> tuple[str, ...]:
        """The innermost listed module that holds it, or nothing."""
        return max((layer for layer in order if module.path[: len(layer)] == layer), key=len, default=())

    for module in root.descendants():
        # A module that only declares and re-exports needs no place.
        if module.parent and not layer_of(module) and (module.defines or module.uses):
            yield f"{root.file} does not list the module {'::'.join(module.path)} among its layers"
    for module, used, path in uses(root):
        own, other = layer_of(module), layer_of(used)
        if own and other and order.index(other) > order.index(own):
            yield f"{module.file} uses {path} from the higher layer {'::'.join(other)}"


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
