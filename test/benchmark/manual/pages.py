"""Markdown tables, and the blocks of the manual that hold them."""
import re
from collections.abc import Iterable
from pathlib import Path

from race.runs import RaceError

ROOT = Path(__file__).resolve().parents[3]
Rows = list[list[str]]
Blocks = dict[str, str]  # the text of each block, by the name in its marker


def table(header: list[str], rows: Iterable[list[str]], labels: int = 1) -> str:
    """The first `labels` columns hold words, and the others figures."""
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    lines.insert(1, "|" + "---|" * labels + "--:|" * (len(header) - labels))
    return "\n".join(lines)


def rows_in(text: str) -> Rows:
    """Of all tables in the text, with their headers."""
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines()
            if line.startswith("| ")]


def find_block(name: str) -> tuple[Path, re.Match[str]]:
    pattern = re.compile(f"<!--table:{name}-->(.*?)<!--end-->", re.DOTALL)
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        if match := pattern.search(page.read_text(encoding="utf-8")):
            return page, match
    raise RaceError(f"no page has the markers <!--table:{name}--> and <!--end-->")


def read_block(name: str) -> str:
    return find_block(name)[1][1].strip()


def write_block(name: str, text: str) -> None:
    page, match = find_block(name)
    old = match.string
    page.write_text(f"{old[:match.start(1)]}\n\n{text}\n\n{old[match.end(1):]}", encoding="utf-8")
