#!/usr/bin/env python3
"""Fails if an include points against the layers of docs/architecture.md.

Usage: scripts/check_includes.py [CHECKOUT]
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What each package may include, and so whatever those may.
USES: dict[str, list[str]] = {
    "packages/cli": ["src", "packages/io", "packages/gallery"],
    "packages/io": ["packages/problem"],
    "packages/gallery": ["packages/problem"],
    "packages/problem": ["packages/elements"],
    "src": ["packages/direct", "packages/saddle"],
    "packages/direct": ["packages/elements"],
    "packages/saddle": ["packages/elements"],
    "packages/elements": ["packages/parallel"],
    "packages/parallel": ["packages/kernels"],
    "packages/kernels": [],
}
# The folders inside a package, from the top down. Of two in one tier, only one may use the other.
TIERS: dict[str, list[list[str]]] = {
    "src": [["epetra"], ["solve", "quality"], ["hierarchy"], ["factories"], ["plan"],
            ["cycle", "options"], ["include"]],
    "packages/elements": [["quality"], ["spaces"], ["coarsening"], ["level"],
                          ["tuning", "include"]],
}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def place_of(file: Path) -> tuple[str, str]:
    """The package of a file, and its folder in there."""
    depth = 2 if file.parts[0] == "packages" else 1
    return "/".join(file.parts[:depth]), "/".join(file.parts[depth:depth + 1])


def tier_of(package: str, folder: str) -> int | None:
    if package not in TIERS:
        return 0 if package in USES else None
    return next((k for k, tier in enumerate(TIERS[package]) if folder in tier), None)


def may_use(package: str, other: str) -> bool:
    return any(used == other or may_use(used, other) for used in USES[package])


def is_public(file: Path) -> bool:
    return "include" in file.parts


def includes_of(root: Path, file: Path, search: list[Path]) -> Iterator[tuple[int, Path]]:
    """The project's own headers that a file includes, with their lines."""
    for number, line in enumerate((root / file).read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            candidates = ((folder / match[1]).resolve() for folder in [root / file.parent, *search])
            header = next((path for path in candidates if path.is_file()), None)
            if header is not None and header.is_relative_to(root):
                yield number, header.relative_to(root)


def objection(file: Path, header: Path, sideways: set[tuple[str, str, str]]) -> str:
    """Why a file must not include a header, or nothing. Notes includes within a tier."""
    (package, folder), (other_package, other_folder) = place_of(file), place_of(header)
    if is_public(file) and not is_public(header):
        return "a public header must not include one that is not installed"
    if package != other_package:
        return "" if may_use(package, other_package) else f"{package} must not use {other_package}"
    tier, other_tier = tier_of(package, folder), tier_of(package, other_folder)
    if package not in TIERS or folder == other_folder or tier is None or other_tier is None:
        return ""
    if tier == other_tier:
        sideways.add((package, folder, other_folder))
        if (package, other_folder, folder) in sideways:
            return f"{folder} and {other_folder} must not use each other"
    return f"{folder} must not use {other_folder}" if other_tier < tier else ""


def complaints(root: Path) -> Iterator[str]:
    search = [root / "packages", root / "src", root / "src/include",
              *sorted(root.glob("packages/**/include"))]
    sideways: set[tuple[str, str, str]] = set()
    for path in sorted(path for top in ("packages", "src") for path in root.glob(f"{top}/**/*")):
        file = path.relative_to(root)
        if not file.name.endswith((".cpp", ".hpp", ".cpp.in", ".hpp.in")):
            continue
        if tier_of(*place_of(file)) is None:
            yield f"{file}: it is in no layer; move it, or add its folder to {Path(__file__).name}"
            continue
        for number, header in includes_of(root, file, search):
            if reason := objection(file, header, sideways):
                yield f"{file}:{number}: includes {header}, but {reason}"


def main() -> None:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent
    if not (root / "packages").is_dir():
        sys.exit(__doc__)
    sys.exit("\n".join(complaints(root.resolve())) or None)


if __name__ == "__main__":
    main()
