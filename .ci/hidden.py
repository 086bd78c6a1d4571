"""Fails if a public signature names one of our types or traits that has no page in the documentation.

Usage: hidden.py DOC_FOLDER, from the workspace's root

Such an item is `#[doc(hidden)]`, in an `internal` module, or not exported, so a caller cannot look it up.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from api import HEADER, item, pages, plain

LINK = re.compile(r'<a [^>]*href="([^"#]*)[^>]*>.*?</a>', re.S)
# A sealed trait must name the supertrait that seals it. This is the name that readers know it by.
ALLOWED = {"Sealed"}
# These crates have no stable API.
FRONT_ENDS = ("coca-analysis", "coca-cli", "coca-bindings")


def our_types() -> set[str]:
    files = [*Path("src").rglob("*.rs"), *Path().glob("coca-*/src/**/*.rs")]
    sources = [file.read_text() for file in files if file.parts[0] not in FRONT_ENDS]
    return {name for source in sources for name in re.findall(r"\bpub (?:struct|enum|trait|type) (\w+)", source)}


def unlinked(markup: str, folder: Path) -> set[str]:
    """The words of a signature that lead neither to a page of ours nor to another project."""

    def text_if_dead(link: re.Match[str]) -> str:
        is_ours = re.search(r'title="\w+ coca', link[0])
        return link[0] if is_ours and not (folder / link[1]).exists() else " "

    return set(re.findall(r"\w+", plain(LINK.sub(text_if_dead, markup))))


def leaks(docs: Path) -> Iterator[str]:
    suspects = our_types() - ALLOWED
    for name, page in pages(docs):
        text = page.read_text()
        # An item does not link to itself, nor to its variants and associated types.
        own = {name.rpartition("::")[2], *re.findall(r'id="(?:variant|associatedtype)\.(\w+)', text)}
        headers = HEADER.findall(text.partition('id="blanket-implementations"')[0])
        associated_types = [markup for _, markup in headers if markup.startswith("type ")]
        for markup in [*item(text), *associated_types]:
            for hidden in sorted(unlinked(markup, page.parent) & suspects - own):
                yield f"{name} shows the hidden {hidden}: {plain(markup)[:120]}"


if __name__ == "__main__":
    sys.exit("\n".join(leaks(Path(sys.argv[1]))) or None)
