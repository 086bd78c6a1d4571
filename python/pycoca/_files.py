"""Writes a file so that a failure does not cost the one that was there."""

from os import PathLike, replace
from pathlib import Path


def write(path: str | PathLike[str], text: str) -> None:
    draft = Path(f"{path}.partial")
    try:
        draft.write_text(text, encoding="utf-8")
        replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
