"""Reads a crate's modules from its source, and finds which file each path in them leads to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

# Comments and literals are matched whole, so that nothing in them is taken for code.
TOKEN = re.compile(
    r"""//[^\n]* | /\*.*?\*/ | b?r(\#*)".*?"\1 | "(?:\\.|[^"\\])*" | '(?:\\.[^']*|[^'\\])'
    | (?P<code> \$?\w+ | :: | \S )""",
    re.S | re.X,
)
TEST_ONLY = (["#", "[", "cfg", "(", "test"], ["#", "[", "cfg", "(", "all", "(", "test"])

Segments = tuple[str, ...]


@dataclass(eq=False)
class Module:
    """A file, or a `mod name { .. }` in one."""

    file: Path
    path: Segments
    parent: "Module | None"
    children: dict[str, "Module"] = field(default_factory=dict)
    imports: dict[str, Segments] = field(default_factory=dict)
    globs: list[Segments] = field(default_factory=list)
    # The paths that its code depends on. A `pub use` is among them only if the code uses the name too.
    uses: set[Segments] = field(default_factory=set)
    defines: set[str] = field(default_factory=set)

    def root(self) -> "Module":
        return self.parent.root() if self.parent else self

    def descendants(self) -> Iterator["Module"]:
        """Itself and all modules below it."""
        yield self
        for child in self.children.values():
            yield from child.descendants()


def tokens(source: str) -> list[str]:
    return [match["code"] for match in TOKEN.finditer(source) if match["code"]]


def end_of_item(code: list[str], start: int) -> int:
    """The position after the item, field or statement that begins at `start`."""
    depth = 0
    for at in range(start, len(code)):
        depth += (code[at] in "([{") - (code[at] in ")]}")
        if depth < 0:
            return at
        if depth == 0 and code[at] in ";}":
            return at + 1
    return len(code)


def use_tree(code: list[str]) -> Iterator[tuple[str, Segments]]:
    """The name and the path of each leaf of `a::{b, c::d as e}`."""
    prefixes: list[Segments] = [()]
    path: Segments = ()
    alias = None
    for before, token in zip(["", *code], [*code, ","], strict=True):
        if token == "{":
            prefixes.append(path)
        elif token in ",}":
            if before not in ",{}":
                yield alias or path[-1], path
            if token == "}":
                prefixes.pop()
            path = prefixes[-1]
            alias = None
        elif before == "as":
            alias = token
        elif token not in ("::", "as", ";") and not (token == "self" and path):
            path += (token,)


def read_use(module: Module, code: list[str], is_reexport: bool) -> None:
    for name, path in use_tree(code):
        if name == "*":
            path = path[:-1]
            module.globs.append(path)
        else:
            module.imports[name] = path
        if not is_reexport:
            module.uses.add(path)


def read_mod(parent: Module, code: list[str], folder: Path) -> None:
    """Reads `name;` or `name { .. }`, where `folder` holds the files of the parent's children."""
    name = code[0]
    if code[1] == ";":
        file = folder / f"{name}.rs"
        if not file.exists():
            file = folder / name / "mod.rs"
        body = tokens(file.read_text())
    else:
        file = parent.file
        body = code[2:-1]
    parent.children[name] = Module(file, (*parent.path, name), parent)
    read(parent.children[name], body, folder / name)


def read(module: Module, code: list[str], folder: Path) -> None:
    at = 0
    while at < len(code):
        before = code[at - 1] if at else ""
        end = at + 1
        if any(code[at : at + len(attribute)] == attribute for attribute in TEST_ONLY):
            end = end_of_item(code, at)
        elif code[at] == "mod":
            end = end_of_item(code, at)
            read_mod(module, code[at + 1 : end], folder)
        elif code[at] == "use" and code[at + 1] != "<":
            end = code.index(";", at)
            read_use(module, code[at + 1 : end], is_reexport=before in ("pub", ")"))
        elif before in ("struct", "enum", "trait", "type", "fn", "const", "static"):
            module.defines.add(code[at])
        elif code[at].isidentifier() and before not in (".", "::"):
            while code[end : end + 1] == ["::"] and code[end + 1].isidentifier():
                end += 2
            path = tuple(code[at:end:2])
            # A lone word in lower case is a variable or a field, unless it is called.
            if len(path) > 1 or path[0][0].isupper() or code[end : end + 1] in (["("], ["::"], ["!"]):
                module.uses.add(path)
        at = end


def crate(root: Path) -> Module:
    """The crate whose root is this lib.rs or main.rs."""
    module = Module(root, (), None)
    read(module, tokens(root.read_text()), root.parent)
    return module


def home(module: Module, path: Segments, seen: frozenset[tuple[Module, str]] = frozenset()) -> Module | None:
    """The module that defines the item at `path`; None if it is a module itself, or in another crate."""
    first, rest = path[0], path[1:]
    inner = {"crate": module.root(), "self": module, "super": module.parent, **module.children}.get(first)
    if inner and rest:
        return home(inner, rest, seen)
    # An import may lead back to its own name, as `use memchr::memchr` does.
    if (module, first) in seen:
        return None
    seen |= {(module, first)}
    if first in module.imports:
        return home(module, module.imports[first] + rest, seen)
    if first in module.defines:
        return module
    for glob in module.globs:
        found = home(module, glob + path, seen | {(module, glob[0])})
        if found:
            return found
    return None
