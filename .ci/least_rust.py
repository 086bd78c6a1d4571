"""Fails unless the least Rust that we state is one that every locked crate accepts.

Usage: cargo metadata --locked --all-features --format-version 1 | least_rust.py, from the workspace's root
"""

import json
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path


def version(text: str) -> list[int]:
    return [int(number) for number in f"{text}.0.0".split(".")[:3]]


def faults() -> Iterator[str]:
    least = tomllib.loads(Path("Cargo.toml").read_text())["workspace"]["package"]["rust-version"]
    if set(re.findall(r"Rust (1\.\d+)", Path("README.md").read_text())) != {least}:
        yield f"README.md must state Rust {least}, as Cargo.toml does"
    for package in json.load(sys.stdin)["packages"]:
        needed = package["rust_version"]
        if needed and version(needed) > version(least):
            yield f"{package['name']} {package['version']} needs Rust {needed}, but we state {least}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
