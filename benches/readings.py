#!/usr/bin/env python3
"""Turn, cut, flank and break real orthologs, and print how often fsepsa still reads them as the genes they are."""

import argparse
import random
from collections.abc import Sequence
from pathlib import Path

from common import complement, fasta, fsepsa, print_table, read_fasta, table
from planted import Pair, align, with_indel


def turned(bases: str) -> str:
    return complement(bases)[::-1]


def fragments(rng: random.Random, pair: Pair, length: int) -> Pair:
    """A piece of the first gene, and the piece of the second that shares its middle word, if there is one."""
    a, b = pair
    for _ in range(100):
        start = rng.randrange(max(1, len(a) - length))
        if (middle := b.find(a[start + length // 2 :][:15])) >= 0:
            return a[start : start + length], b[max(0, middle - length // 2) :][:length]
    return pair


def with_utrs(rng: random.Random, pair: Pair) -> Pair:
    """Both genes between related UTRs. These are GC-rich and have no ATG, so the 5' UTR often has no stop either."""

    def drifted(utr: str) -> str:
        changed = (rng.choices([base, rng.choice("ACGT"), "", base + "C"], [88, 8, 2, 2])[0] for base in utr)
        return "".join(changed).replace("ATG", "ACG")

    before, after = ("".join(rng.choices("ACGT", [2, 3, 3, 2], k=rng.randint(20, 300))) for _ in range(2))
    return drifted(before) + pair[0] + drifted(after), drifted(before) + pair[1] + drifted(after)


def wrong_strands(pairs: Sequence[Pair], *options: str) -> list[int]:
    """For each way to turn the two sequences, the pairs in which some sequence ends up on the wrong strand."""
    wrong = []
    for strands in ["++", "+-", "-+", "--"]:
        given = [(a if strands[0] == "+" else turned(a), b if strands[1] == "+" else turned(b)) for a, b in pairs]
        results = align(given, "-p", "auto", "--strand", "auto", *options)
        wrong.append(sum(result["strand_a"] + result["strand_b"] != strands for result in results))
    return wrong


def ds_by_msa(pair: Pair) -> float | None:
    rows = fsepsa("msa", "-", "-f", "codon-fasta", stdin=fasta(zip("ab", pair, strict=True)))
    ds = table("score", "-", "--dnds", "-f", "tsv", stdin=rows)[0]["ds"]
    return None if ds == "." else float(ds)


def is_near(x: float | None, y: float | None) -> bool:
    return x == y if x is None or y is None else abs(x - y) <= 0.005 + 0.05 * y


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orthologs", type=Path, help="intact orthologs, interleaved")
    records = [bases.upper() for _, bases in read_fasta(parser.parse_args().orthologs)]
    rng, orthologs = random.Random(1), list(zip(records[::2], records[1::2], strict=True))
    broken = [(a, with_indel(rng, b, 15, len(b) - 15)) for a, b in orthologs]
    any_frame = ["--ends", "free", "--frame", "auto"]
    rows = [
        ["Whole genes", *wrong_strands(orthologs)],
        ["A gene and a pseudogene", *wrong_strands(broken)],
        ["A gene and 150 nt of the other", *wrong_strands([(a, a[60:210]) for a, _ in orthologs], *any_frame)],
        ["300 nt of both", *wrong_strands([fragments(rng, pair, 300) for pair in orthologs], *any_frame)],
    ]
    header = [f"Of {len(orthologs)} pairs", "None reversed", "B reversed", "A reversed", "Both reversed"]
    print_table("Pairs read on a wrong strand under --strand auto", header, rows)

    plain, mrnas = align(orthologs, "-p", "auto", "--dnds"), [with_utrs(rng, pair) for pair in orthologs]

    def invented(pairs: Sequence[Pair], *options: str) -> int:
        results = zip(plain, align(pairs, "-p", "auto", *options), strict=True)
        return sum(bool(new["frameshifts"]) and not old["frameshifts"] for old, new in results)

    def exact_orfs(pairs: Sequence[Pair], lengths: Sequence[int]) -> int:
        results = zip(align(pairs, "-p", "auto", "--frame", "orf"), lengths, strict=True)
        return sum(result["orf_end_b"] - result["orf_start_b"] + 1 == length for result, length in results)

    def same_ds(expected: Sequence[float | None], pairs: Sequence[Pair]) -> int:
        results = zip(align(pairs, "-p", "auto", "--dnds", "--restore-frame"), expected, strict=True)
        return sum(is_near(result["ds"], ds) for result, ds in results)

    headless = [(a, mrna[mrna.index(b) + 100 :]) for (a, b), (_, mrna) in zip(orthologs, mrnas, strict=True)]
    both_broken = [(with_indel(rng, a, 15, len(a) - 15), b) for a, b in broken]
    rows = [
        ["UTRs invent a frameshift, without --frame orf", invented(mrnas)],
        ["UTRs invent a frameshift, with --frame orf", invented(mrnas, "--frame", "orf")],
        ["The ORF of an mRNA is its CDS", exact_orfs(mrnas, [len(b) for _, b in orthologs])],
        [
            "The ORF of an mRNA without its start is all its CDS",
            exact_orfs(headless, [len(b) - 100 for _, b in orthologs]),
        ],
        ["A pseudogene has its gene's dS", same_ds([result["ds"] for result in plain], broken)],
        ["Two pseudogenes have their genes' dS", same_ds([result["ds"] for result in plain], both_broken)],
        ["A pseudogene has the dS that msa gives", same_ds(list(map(ds_by_msa, broken)), broken)],
    ]
    print_table("UTRs and frameshifts", ["Outcome", f"Of {len(orthologs)} pairs"], rows)


if __name__ == "__main__":
    main()
