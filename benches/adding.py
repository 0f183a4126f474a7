#!/usr/bin/env python3
"""The error of `msa --add` on every fourth sequence of true alignments, beside that of aligning them whole.

It is 1 - F1 over the pairs of nucleotides in one column of which at least one is of such a sequence.
"""

import argparse
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from common import Record, fasta, fsepsa, parse_fasta, print_table, read_fasta


def columns(row: str) -> list[int]:
    return [column for column, letter in enumerate(row) if letter.isalpha()]


def pair_counts(found: dict[str, str], truth: list[Record]) -> list[int]:
    """The pairs in both alignments, in the true one, and in the found one. Lower case is not vouched for."""
    places = [
        both
        for name, row in truth
        for both in zip(columns(row), columns(found[name]), strict=True)
        if row[both[0]].isupper()
    ]
    keys: list[Sequence[object]] = [places, [true for true, _ in places], [own for _, own in places]]
    return [sum(count * (count - 1) // 2 for count in Counter(own).values()) for own in keys]


def error(text: str, truth: list[Record], old: list[Record]) -> float:
    found = dict(parse_fasta(text))
    both, true, own = (x - y for x, y in zip(pair_counts(found, truth), pair_counts(found, old), strict=True))
    return 1 - 2 * both / (true + own)


def unaligned(records: list[Record]) -> str:
    return fasta((name, row.replace("-", "").upper()) for name, row in records)


def errors(truth: list[Record]) -> tuple[float, float]:
    new = truth[3::4]
    old = [record for record in truth if record not in new]
    with tempfile.NamedTemporaryFile("w") as file:
        print(fasta(old), file=file, flush=True)
        added = fsepsa("msa", "-", "--add", file.name, stdin=unaligned(new))
    return error(added, truth, old), error(fsepsa("msa", "-", stdin=unaligned(truth)), truth, old)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", type=Path, nargs="+", help="folders of true alignments, as *.fasta.gz")
    rows = []
    for group in parser.parse_args().groups:
        found = [errors(read_fasta(path)) for path in sorted(group.glob("*.fasta.gz"))]
        rows.append([group.name, *(f"{sum(column) / len(column):.4f}" for column in zip(*found, strict=True))])
    print_table("Error of the added quarter", ["Group", "--add", "Whole"], rows)


if __name__ == "__main__":
    main()
