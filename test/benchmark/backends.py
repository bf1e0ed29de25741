"""Times set-up and solve in each build, on 1, 2, 4, ... threads, and prints Markdown tables."""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from race.problems import GALLERY
from race.runs import PINNED, Json, seconds

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Column:
    program: Path
    backend: str
    threads: int

    def __str__(self) -> str:
        return f"{self.backend} x{self.threads}" if self.backend == "OpenMP" else self.backend


def run(program: Path, threads: int, problem: str, scale: float) -> Json:
    source = [problem] if Path(problem).exists() else [f"gallery:{problem}", "--scale", str(scale)]
    environment = {**PINNED, **os.environ, "OMP_NUM_THREADS": str(threads),
                   "OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "run.json"
        done = subprocess.run([str(program), "solve", *source, "--profile", "--json", str(report),
                               "--set", "coarse: automatic=false"],
                              env=environment, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{program} failed on {problem}:\n{done.stdout}{done.stderr}")
        result: Json = json.loads(report.read_text(encoding="utf-8"))
    return result


def columns_of(folders: list[Path], thread_counts: list[int]) -> Iterator[Column]:
    for folder in folders:
        program = folder / "bin/amge"
        if not program.is_file():
            sys.exit(f"{program} does not exist; build it, or run scripts/threads")
        backend = run(program, 1, "poisson3d", 0.01)["backend"]
        for threads in thread_counts if backend == "OpenMP" else [1]:
            yield Column(program, backend, threads)


def one_thread_share(results: list[Json]) -> str:
    """Only a run on several threads starts kernels for the host's loops, and so can tell."""
    phases = [phase for result in results for phase in result["setup_phases"]]
    share = sum(p["serial_seconds"] for p in phases) / sum(p["seconds"] for p in phases)
    return f"{share:.0%}" if results[0]["threads"] > 1 else ""


def print_table(rows: list[list[str]]) -> None:
    rows.insert(1, ["---"] + ["--:"] * (len(rows[0]) - 1))
    print("\n".join("| " + " | ".join(row) + " |" for row in rows) + "\n")


def print_phases(columns: list[Column], runs: dict[str, list[Json]]) -> None:
    rows = [["Seconds, summed over the problems", *map(str, columns)]]
    by_column = [[results[k] for results in runs.values()] for k in range(len(columns))]
    for part, title in (("setup", "Set-up"), ("solve", "Solve")):
        phases = [[p for result in each for p in result[f"{part}_phases"]] for each in by_column]
        for name in dict.fromkeys(p["name"] for each in phases for p in each):
            rows.append([name] + [f"{sum(p['seconds'] for p in each if p['name'] == name):.2f}"
                                  for each in phases])
        rows.append([f"**{title}**"] + [f"**{sum(p['seconds'] for p in each):.2f}**"
                                        for each in phases])
    rows.append(["Share of the set-up on one thread", *map(one_thread_share, by_column)])
    print_table(rows)


def print_problems(columns: list[Column], runs: dict[str, list[Json]]) -> None:
    print("Seconds (iterations), and the speed-up over the first column with that backend, or for "
          "that one over the very first:\n")
    firsts = [[c.backend for c in columns].index(column.backend) for column in columns]
    bases = [0 if first == k else first for k, first in enumerate(firsts)]
    rows = [["Problem", *map(str, columns), "Set-up on one thread"]]
    for problem, results in runs.items():
        cells = [f"{seconds(result):.2f} ({result['iterations']})" +
                 (f", {seconds(results[base]) / seconds(result):.2f}×" if k > 0 else "")
                 for k, (result, base) in enumerate(zip(results, bases))]
        widest = max(results, key=lambda result: int(result["threads"]))
        rows.append([Path(problem).stem, *cells, one_thread_share([widest])])
    print_table(rows)


def main() -> None:
    cores = os.cpu_count() or 1
    parser = argparse.ArgumentParser(prog="scripts/compare-backends", description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, metavar="BUILD_FOLDER",
                        help="by default those of build, build-openmp and build-cuda that exist")
    parser.add_argument("--problems", nargs="+", default=GALLERY, help="gallery names or files")
    parser.add_argument("--scale", type=float, default=1, help="of the gallery's problems")
    parser.add_argument("--repeats", type=int, default=3, help="the median run is shown")
    parser.add_argument("--threads", nargs="+", type=int,
                        default=sorted({2 ** k for k in range(cores.bit_length())} | {cores}))
    options = parser.parse_args()
    if min(options.repeats, *options.threads) < 1:
        parser.error("--repeats and --threads must be at least 1")
    usual = [ROOT / name for name in ("build", "build-openmp", "build-cuda")]
    folders = options.folders or [each for each in usual if (each / "bin/amge").exists()]
    columns = list(columns_of(folders or usual, options.threads))
    runs = {}
    for problem in options.problems:
        print(f"Running {problem}", file=sys.stderr)
        turns = [[run(column.program, column.threads, problem, options.scale) for column in columns]
                 for _ in range(options.repeats)]
        runs[problem] = [sorted(each, key=seconds)[len(each) // 2] for each in zip(*turns)]
    print_phases(columns, runs)
    print_problems(columns, runs)


if __name__ == "__main__":
    main()
