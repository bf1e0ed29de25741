"""Measures the tables of the manual, and writes each into its page as soon as it is done."""
import argparse
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

from race.runs import Launcher, RaceError

from . import papers, peers, speed, sweeps
from .bench import Bench, Skipped
from .machine import describe_machine
from .pages import ROOT, Blocks, read_block, write_block

TABLES: dict[str, Callable[[Bench], Blocks]] = {measure.__name__: measure for measure in (
    peers.gallery, peers.field, sweeps.sweeps, speed.inputs, speed.ranks, speed.threads,
    speed.methods, speed.size, speed.reuse, speed.messages, speed.kernels, papers.fish, papers.chen,
    papers.chartier, papers.kolev, papers.vassilevski)}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/tables", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"by default all: {', '.join(TABLES)}")
    add("--trial", action="store_true", help="runs tiny problems, and changes no page")
    add("--cache", type=Path, default=ROOT / "build/field",
        help="folder for the field problems' files and Python packages")
    add("--build", type=Path, required=True, help=argparse.SUPPRESS)
    add("--threads-build", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in TABLES]:
        parser.error(f"there is no table {', '.join(unknown)}; choose from {', '.join(TABLES)}")
    return arguments


def renew(name: str, bench: Bench, machine: str) -> None:
    blocks = TABLES[name](bench)
    print("", *blocks.values(), sep="\n\n")
    if bench.is_trial:
        return
    for block, text in (blocks | {"machine": machine}).items():
        write_block(block, text)
    write_block("headline", peers.headline())


def main() -> int:
    """Returns 1 if a table could not be measured. The others are written all the same."""
    arguments = parse_arguments()
    os.environ["SCOTCH_PTHREAD_NUMBER"] = "1"  # so that its partitions repeat
    bench = Bench(Launcher(arguments.build.resolve() / "bin"), arguments.threads_build.resolve(),
                  arguments.cache.resolve(), arguments.trial)
    machine = describe_machine()
    print(machine)
    is_new_machine = machine != read_block("machine") and not arguments.trial
    renewed, status = [], 0
    for name in arguments.names or TABLES:
        start = time.monotonic()
        try:
            renew(name, bench, machine)
            renewed.append(name)
            print(f"\n== {name} took {time.monotonic() - start:.0f} s\n", flush=True)
        except (Skipped, RaceError) as reason:
            print(f"== {name} is left as it was: {reason}", file=sys.stderr, flush=True)
            status |= isinstance(reason, RaceError)
    if is_new_machine and renewed and (old := [name for name in TABLES if name not in renewed]):
        print(f"These tables still come from another machine: {', '.join(old)}", file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main())
