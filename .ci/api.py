"""Prints the public API: the library's from its rustdoc pages, and the program's from its help.

Usage: api.py DOC_FOLDER PROGRAM
"""

import html
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

DECLARATION = re.compile(r'<pre class="rust item-decl">(.*?)</pre>', re.S)
HEADER = re.compile(r'<h([34]) class="code-header">(.*?)</h\1>', re.S)
NOTABLE_TRAITS = re.compile(r'<a href="#" class="tooltip".*?</a>|<summary.*?</summary>', re.S)


def plain(markup: str) -> str:
    """One line of text."""
    text = html.unescape(re.sub(r"<[^>]*>", "", NOTABLE_TRAITS.sub("", markup).replace("<div", " <div")))
    return " ".join(text.split())


def item(page: str) -> Iterator[str]:
    """An item's declaration, its own methods, and the traits that it implements."""
    own, _, rest = page.partition('id="trait-implementations"')
    own, _, implementors = own.partition('id="synthetic-implementations"')[0].partition('id="implementors"')
    declaration = "".join(map(plain, DECLARATION.findall(own)[:1]))
    if declaration:
        yield declaration
    # The declaration already has an enum's variants and a trait's methods.
    wanted = ("impl",) if "pub trait" in declaration else ("impl", "pub ")
    yield from (line for _, text in HEADER.findall(own) if (line := plain(text)).startswith(wanted))
    for level, text in HEADER.findall(implementors + rest.partition('id="blanket-implementations"')[0]):
        # Which other marker traits there are, and why one holds, depends on the compiler.
        if level == "3" and not re.search(r"Freeze|Unpin|UnwindSafe|StructuralPartialEq", text):
            yield plain(text).partition(" where ")[0]


def library(folder: Path) -> Iterator[str]:
    """Every item, in order of its path."""
    for path in sorted(folder.rglob("*.*.html")):
        lines = list(item(path.read_text()))
        if lines:
            yield "::".join([folder.name, *path.relative_to(folder).parts[:-1], path.name.split(".")[1]])
            yield from (f"    {line}" for line in lines)


def program(path: str) -> Iterator[str]:
    """Each command's usage and options, with their values and defaults."""
    for command in ["fit", "cv", "transform", "compare", "simulate"]:
        text = subprocess.run([path, command, "-h"], capture_output=True, text=True, check=True).stdout
        yield from re.findall(r"^Usage: (.*)", text, re.M)
        for option, rest in re.findall(r"^ +(?:-\w, )?(--\S+(?: <\S+)?)(.*(?:\n {9,}[^- ].*)*)", text, re.M):
            yield " ".join(["   ", option, *re.findall(r"\[(?:default|possible values): [^]]*\]", rest)])


if __name__ == "__main__":
    print(*library(Path(sys.argv[1])), *program(sys.argv[2]), sep="\n")
