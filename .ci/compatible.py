"""Fails if anything has left the API since the release. Both files are in the form that api.py prints.

Usage: compatible.py RELEASED CURRENT

Each file is cut into promises, such as one variant's field or one value of an option, and every released
promise must still be made. The bounds of an impl are not compared; tests/release compiles against them.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Only our own crates implement these, so their required methods and supertraits may change.
SEALED = {"Estimator", "Scalar"}
BRACKETS = r"<(?:->|[^<>]|<(?:[^<>]|<[^<>]*>)*>)*>"


def items(file: Path) -> dict[str, list[str]]:
    """The indented lines under each item or usage."""
    blocks = re.split(r"\n(?! )", file.read_text().strip())
    return {head: lines for head, *lines in (block.split("\n    ") for block in blocks)}


def normal(line: str) -> str:
    """A line without what only rustdoc's layout decides, or only makes it accept more."""
    line = re.sub(r"\b(?:[a-z_]+::)+| \+ \?Sized|, Error(?=>)", "", line)
    line = re.sub(r"\( ", "(", re.sub(r", ?(?=[){;]|$)", "", line))
    # A caller cannot see the names of parameters.
    return re.sub(r"(?:(?<=\()|(?<=, ))[a-z_]\w*: ", "", line) if "fn " in line else line


def members(body: str) -> list[str]:
    """The variants or the fields in a list of them."""
    return [
        member.strip() for member in re.findall(rf"(?:{{[^}}]*}}|\([^)]*\)|{BRACKETS}|[^,])+", body) if member.strip()
    ]


def record(text: str, label: str = "") -> Iterator[str]:
    """The promises of a struct, an enum or a variant: each member, and that there are no others unless it says so."""
    head, _, body = text.removeprefix("#[non_exhaustive]").strip().partition(" {")
    parts = members(body.removesuffix("}").replace("/* private fields */", ""))
    yield label + normal(head)
    for part in parts:
        yield from record(part, f"{label}{head}: ")
    is_field = ": " in head
    may_grow = text.startswith("#[non_exhaustive]") or "/* private fields */" in body
    if not is_field and not may_grow:
        names = [re.findall(r"\w+", re.sub(r"#\[\w+\]|\bpub\b", "", part))[0] for part in parts]
        yield f"{label}{normal(head)} has exactly {sorted(names)}"


def trait(name: str, text: str) -> Iterator[str]:
    """The promises of a trait: each method, and that an implementation needs no more than it did."""
    head, _, body = re.sub(r"// (?:Required|Provided) methods?", "", text).partition("{")
    required = []
    for signature, end in re.findall(r"\s*(.+?)(;| ?{ \.\.\. })", body):
        yield normal(signature)
        if end == ";":
            required.append(normal(signature))
    if name not in SEALED:
        yield f"{normal(head)} requires exactly {sorted(required)}"


def library(path: str, lines: list[str]) -> Iterator[str]:
    name = path.rpartition("::")[2]
    yield "the item"
    for line in lines:
        if line.startswith("pub trait"):
            yield from trait(name, line)
        elif re.match(r"(#\[\w+\])?pub (struct|enum)", line):
            yield from record(re.sub(r" where .*?{", " {", line))
        elif line.startswith("impl"):
            if " for " in line:
                yield normal(re.sub(rf"^impl(?:{BRACKETS})?| where .*", "", line)).strip()
        else:
            yield re.sub(rf"\b{name}\b(?:{BRACKETS})?", "Self", normal(line))


def command(lines: list[str]) -> Iterator[str]:
    for line in lines:
        option = re.findall(r"--[\w-]+", line)[0]
        yield f"{option} with a value" if line.startswith(f"{option} <") else option
        # A default of several words describes a rule, and may be reworded.
        yield from (f"{option} is {value} by default" for value in re.findall(r"\[default: ([^] ]+)\]", line))
        for values in re.findall(r"\[possible values: ([^]]*)\]", line):
            yield from (f"{option} {value}" for value in values.split(", "))


def promises(api: dict[str, list[str]]) -> set[str]:
    found = set()
    for head, lines in api.items():
        if head.startswith("coca::"):
            found |= {f"{head}: {promise}" for promise in library(head, lines)}
        else:
            found |= {f"coca {head.split()[1]} {promise}" for promise in command(lines)}
    return found


if __name__ == "__main__":
    released, current = (promises(items(Path(file))) for file in sys.argv[1:])
    sys.exit("\n".join(f"no longer in the API: {promise}" for promise in sorted(released - current)) or None)
