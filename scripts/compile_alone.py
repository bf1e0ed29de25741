#!/usr/bin/env python3
"""Checks that each public header compiles alone, and each source that a unity build joins to
others, whose includes could stand in for its own."""
import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Check = tuple[Path, list[str]]


def units_of(build: Path) -> Iterator[Check]:
    """Each compiled file, with its command less input and output."""
    for unit in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(unit["command"])
        yield Path(unit["file"]), words[:words.index("-o")]


def sources_in(unit: Path) -> list[Path]:
    if unit.parent.name != "Unity":
        return [unit]
    names = re.findall(r'^#include "(.*)"', unit.read_text(encoding="utf-8"), re.MULTILINE)
    return [Path(name).resolve() for name in names]


def joined_sources(units: list[Check]) -> Iterator[Check]:
    for unit, command in units:
        if len(sources := sources_in(unit)) > 1:
            yield from ((source, command) for source in sources)


def public_headers(units: list[Check]) -> Iterator[Check]:
    """They see only what is installed."""
    folders = [ROOT / "src/include", *sorted(ROOT.glob("packages/**/include"))]
    command = next(command for unit, command in units if "MueLuAMGe.dir" in unit.parts)
    command = [word for word in command if not word.startswith("-I")]
    command += [f"-I{folder}" for folder in folders]
    for folder in folders:
        yield from ((header, command) for header in sorted(folder.glob("**/*.hpp")))


def compiles(check: Check) -> bool:
    file, command = check
    result = subprocess.run([*command, "-fsyntax-only", "-x", "c++", "-"], text=True,
                            input=f'#include "{file}"\n', capture_output=True, check=False)
    if result.returncode != 0:
        print(f"{file} does not compile alone:\n{result.stderr[:3000]}", file=sys.stderr)
    return result.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder that a preset has configured")
    parser.add_argument("--only", default="", metavar="PATTERN", help="of the paths to check")
    parser.add_argument("--skip", default="$^", metavar="PATTERN", help="of the paths to leave out")
    options = parser.parse_args()
    if not (options.build / "compile_commands.json").is_file():
        parser.error(f"{options.build} has no compile_commands.json; run cmake --preset first")
    units = list(units_of(options.build))
    checks = {file: command for file, command in [*public_headers(units), *joined_sources(units)]
              if re.search(options.only, name := os.path.relpath(file, ROOT))
              and not re.search(options.skip, name)}
    if not checks:
        parser.error("no file matches")
    print(f"Compiling {len(checks)} files alone", flush=True)
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or 1)) as pool:
        results = list(pool.map(compiles, checks.items()))
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
