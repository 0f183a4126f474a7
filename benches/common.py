"""What the benchmark scripts share: the binary, the corpus, FASTA text and Markdown tables."""

import argparse
import csv
import functools
import gzip
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMPLEMENT = str.maketrans("ACGT", "TGCA")

Record = tuple[str, str]
Row = dict[str, str]


@functools.cache
def binary() -> str:
    """The program that $FSEPSA names, or else a fresh release build."""
    if given := os.environ.get("FSEPSA"):
        return given
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "fsepsa")


def add_corpus_argument(parser: argparse.ArgumentParser) -> None:
    """The folder of data sets that docs/benchmarks/data.md describes. It may be left out if $FSEPSA_CORPUS names it."""
    default = os.environ.get("FSEPSA_CORPUS")
    count = "?" if default else None
    parser.add_argument("corpus", type=Path, nargs=count, default=default, help="the corpus (default: $FSEPSA_CORPUS)")


def corpus() -> Path:
    """The folder of data sets that docs/benchmarks/data.md describes."""
    if not (folder := os.environ.get("FSEPSA_CORPUS")) or not Path(folder).is_dir():
        raise SystemExit("set FSEPSA_CORPUS to the folder of the corpus, which docs/benchmarks/data.md describes")
    return Path(folder)


def fsepsa(*arguments: object, stdin: str | None = None) -> str:
    command = [binary(), *map(str, arguments), "--quiet"]
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True, check=True).stdout


def table(*arguments: object, stdin: str | None = None) -> list[Row]:
    return list(csv.DictReader(fsepsa(*arguments, stdin=stdin).splitlines(), delimiter="\t"))


def timed(command: Sequence[object], folder: Path) -> tuple[float, int, int]:
    """The seconds, the peak MB and the lines of output of one run. The output stays in the folder, as `stdout`."""
    # GNU time starts it, since a child of this process would inherit its peak of memory.
    words = ["time", "-f", "%M", "-o", "peak", *map(str, command)]
    with open(folder / "stdout", "w+b") as out:
        start = time.perf_counter()
        subprocess.run(words, stdout=out, cwd=folder, check=True)
        seconds = time.perf_counter() - start
        out.seek(0)
        return seconds, int((folder / "peak").read_text()) // 1024, sum(1 for _ in out)


def run_parts(parts: Sequence[Callable[[Path], None]], usage: str) -> None:
    """Runs the parts that the command line names, or else all. Each part gets an empty folder."""
    by_name = {part.__name__: part for part in parts}
    if not set(sys.argv[1:]) <= set(by_name):
        raise SystemExit(usage)
    for name in sys.argv[1:] or by_name:
        with tempfile.TemporaryDirectory() as folder:
            by_name[name](Path(folder))


def text_of(path: Path) -> str:
    return (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()


def read_fasta(path: Path) -> list[Record]:
    return parse_fasta(text_of(path))


def parse_fasta(text: str) -> list[Record]:
    blocks = (block.split("\n") for block in ("\n" + text).split("\n>")[1:])
    return [(lines[0].split()[0], "".join(lines[1:]).replace("\r", "")) for lines in blocks]


def fasta(records: Iterable[Record]) -> str:
    return "".join(f">{name}\n{row}\n" for name, row in records)


def complement(bases: str) -> str:
    return bases.translate(COMPLEMENT)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
