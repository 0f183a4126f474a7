#!/usr/bin/env python3
"""Plant indels, flanks and exons in real genes, and print how often each preset tells what was planted."""

import argparse
import itertools
import json
import random
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from accuracy import PRESETS
from common import fasta, fsepsa, print_table, read_fasta
from simulation import SENSE

Pair = tuple[str, str]
Result = dict[str, Any]
ANY_FRAME = ["--ends", "free", "--frame", "auto", "--strand", "auto"]


def align(pairs: Sequence[Pair], *options: str) -> list[Result]:
    text = fasta((f"s{index}", bases) for index, bases in enumerate(itertools.chain(*pairs)))
    return [
        json.loads(line) for line in fsepsa("align", "--paired", "-", "-f", "jsonl", *options, stdin=text).splitlines()
    ]


def with_indel(rng: random.Random, gene: str, first: int, last: int) -> str:
    length, start = rng.choice([1, 2, 4, 5]), rng.randrange(first, last)
    inserted = "".join(rng.choices("ACGT", k=length))
    return gene[:start] + rng.choice([gene[start + length :], inserted + gene[start:]])


def flanked(rng: random.Random, gene: str) -> str:
    before, after = ("".join(rng.choices("ACGT", [3, 2, 2, 3], k=rng.randint(20, 300))) for _ in range(2))
    return before + gene + after


def with_exon(rng: random.Random, gene: str) -> str:
    middle = len(gene) // 6 * 3
    return gene[:middle] + "".join(rng.choices(SENSE, k=rng.randint(50, 133))) + gene[middle:]


def leftmost_indel(a: str, b: str) -> tuple[str, int, int]:
    short, long = sorted([a, b], key=len)
    length, position = len(long) - len(short), len(short)
    while position and short[position - 1] == long[position - 1 + length]:
        position -= 1
    return "a" if short is a else "b", position, length


def indels(result: Result) -> list[tuple[str, int, int]]:
    return [
        (found["indel_sequence"], found["indel_position"], found["indel_length"]) for found in result["frameshifts"]
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orthologs", type=Path, help="intact orthologs, interleaved")
    records = [bases.upper() for _, bases in read_fasta(parser.parse_args().orthologs)]
    rng, genes = random.Random(1), records[::2]
    orthologs = list(zip(genes, records[1::2], strict=True))
    lone = [(gene, with_indel(rng, gene, 3, len(gene) - 8)) for gene in genes]
    early = [(a, with_indel(rng, b, 15, 45)) for a, b in orthologs]
    one_flanked = [(a, flanked(rng, b)) for a, b in orthologs]
    both_flanked = [(flanked(rng, a), flanked(rng, b)) for a, b in orthologs]
    isoforms = [(with_exon(rng, gene), with_exon(rng, gene)) for gene in genes]

    def lone_indels(preset: str) -> list[tuple[bool, bool]]:
        found = map(indels, align(lone, "-p", preset))
        return [(bool(told), told == [leftmost_indel(*pair)]) for told, pair in zip(found, lone, strict=True)]

    def invented(pairs: Sequence[Pair], preset: str) -> int:
        plain, changed = (align(these, "-p", preset, *ANY_FRAME) for these in (orthologs, pairs))
        return sum(bool(indels(new)) and not indels(old) for old, new in zip(plain, changed, strict=True))

    def shifted(pairs: Sequence[Pair], preset: str) -> int:
        return sum(bool(indels(result)) for result in align(pairs, "-p", preset))

    measures: dict[str, Callable[[str], int]] = {
        "A lone indel is reported exactly": lambda preset: sum(right for _, right in lone_indels(preset)),
        "It is reported wrongly": lambda preset: sum(told and not right for told, right in lone_indels(preset)),
        "Any frame: an indel at 15 to 45 of the ortholog is found": lambda preset: sum(
            result["frame_b"] == 1 and any(length for *_, length in indels(result))
            for result in align(early, "-p", preset, *ANY_FRAME)
        ),
        "Any frame: flanks on B invent a frameshift": lambda preset: invented(one_flanked, preset),
        "Any frame: flanks on both do": lambda preset: invented(both_flanked, preset),
        "Two alternative exons do": lambda preset: shifted(isoforms, preset),
        "The orthologs as they are have a frameshift": lambda preset: shifted(orthologs, preset),
    }
    rows = ([name, *map(measure, PRESETS)] for name, measure in measures.items())
    print_table("Planted in real genes", [f"Of {len(genes)} pairs", *PRESETS], rows)


if __name__ == "__main__":
    main()
