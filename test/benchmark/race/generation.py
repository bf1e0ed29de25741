"""Makes the element files of the field problems, with packages from PyPI, and keeps them."""
import hashlib
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import field

from .problems import Problem
from .runs import ONE_THREAD, RaceError

GENERATOR = Path(field.__file__).resolve().parent
REQUIREMENTS = GENERATOR / "requirements.txt"


def run_step(command: list[str | Path], fault: str) -> None:
    environment = os.environ | ONE_THREAD | {"PYTHONPATH": str(GENERATOR.parent)}
    if subprocess.run(command, env=environment).returncode:
        raise RaceError(fault)


def prepare_python(folder: Path) -> Path:
    """A virtual environment with the pinned packages. Its stamp is written last."""
    python, stamp = folder / "bin" / "python", folder / REQUIREMENTS.name
    if python.exists() and stamp.exists() and stamp.read_text() == REQUIREMENTS.read_text():
        return python
    print(f"Installing the packages of {REQUIREMENTS} in {folder}", flush=True)
    run_step([sys.executable, "-m", "venv", folder],
             f"cannot make a virtual environment in {folder}; on Debian, install python3-venv")
    run_step([python, "-m", "pip", "install", "--quiet", "--requirement", REQUIREMENTS],
             "pip could not install the packages of the field problems; they need access to PyPI "
             "and Python 3.11 or later")
    stamp.write_text(REQUIREMENTS.read_text())
    return python


def write_problem(name: str, scale: float, path: Path, cache: Path, *changes: str) -> None:
    """Each change is PARAMETER=VALUE."""
    python = prepare_python(cache / "venv")
    run_step([python, "-m", "field", name, path, *changes, "--scale", str(scale)],
             f"cannot generate {' '.join([name, *changes])} at scale {scale:g}")


def with_file(problem: Problem, cache: Path) -> Problem:
    """Gives a field problem its file. A changed generator writes to a new folder."""
    if not problem.is_generated:
        return problem
    sources = [REQUIREMENTS, *sorted(GENERATOR.glob("*.py"))]
    folder = cache / hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:8]
    path = folder / f"{problem.name}-{problem.scale:g}.npz"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        print(f"Writing {path}", flush=True)
        write_problem(problem.name, problem.scale, path, cache)
    return replace(problem, generated_file=path)
