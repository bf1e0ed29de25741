"""Writes an element file from NGSolve, scikit-fem or pyfe3d. See docs/how-to/race.md."""
import argparse
import importlib
import inspect
import math
from collections.abc import Callable
from pathlib import Path

from . import CATALOGUE, HINTS, SWEPT, Parameters

PROBLEMS = CATALOGUE | SWEPT


def parse_changes(changes: list[str], build: Callable[..., object]) -> Parameters:
    """A parameter takes the type of its default."""
    defaults = {name: parameter.default
                for name, parameter in inspect.signature(build).parameters.items()
                if parameter.default is not parameter.empty}
    parsed: Parameters = {}
    for change in changes:
        name, _, text = change.partition("=")
        if name not in defaults:
            raise ValueError(f"there is no parameter '{name}'; choose from {', '.join(defaults)}")
        kind = type(defaults[name])
        try:
            parsed[name] = value = kind(text)
        except ValueError:
            raise ValueError(f"{name} needs a value like {defaults[name]}, not '{text}'") from None
        if kind is not str and not 0 <= value < math.inf:
            raise ValueError(f"{name} must be finite and not negative")
    return parsed


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m field", description=__doc__)
    parser.add_argument("name", choices=PROBLEMS)
    parser.add_argument("file", type=Path, help="the .npz file to write")
    parser.add_argument("changes", nargs="*", metavar="PARAMETER=VALUE",
                        help="another shape or other numbers")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of unknowns")
    parser.add_argument("--without", action="append", choices=HINTS, default=[],
                        help="leaves that array out of the file; repeatable")
    arguments = parser.parse_intermixed_args()
    if not 0.01 <= arguments.scale < math.inf:
        parser.error("--scale must be at least 0.01")
    family, parameters = PROBLEMS[arguments.name]
    try:
        from .system import save  # needs NumPy, which --help does not
        build = importlib.import_module(f"{__package__}.{family}").build
        changes = parse_changes(arguments.changes, build)
        system = build(arguments.scale, **parameters | changes)
        save(arguments.file, system.arrays(), arguments.without)
    except ImportError as error:
        parser.error(f"{error}; install {Path(__file__).with_name('requirements.txt')} with pip")
    except (ValueError, OSError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
