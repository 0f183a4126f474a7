#!/usr/bin/env python3
"""Measure the presets against known alignments, and print the tables of docs/benchmarks/accuracy.md."""

import argparse
import csv
import random
import re
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from common import Record, Row, fasta, fsepsa, print_table, read_fasta, table
from simulation import KINDS, simulate_pair

PRESETS = ["paper", "close", "distant", "auto"]
IDENTITIES = [99, 95, 90, 85, 80, 70, 60]


@dataclass
class Outcome:
    """One pair as aligned, beside the truth."""

    dseq: float
    has_frameshift: bool
    found: list[Row]
    true: list[Row]


def regions(alignments: str) -> dict[str, list[Row]]:
    by_first_id = defaultdict(list)
    for region in table("score", "--paired", "-", "--format", "frameshifts", stdin=alignments):
        by_first_id[region["a"]].append(region)
    return by_first_id


def evaluate(truth: Sequence[Record], options: Sequence[str]) -> list[Outcome]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "truth.fa"
        path.write_text(fasta(truth))
        alignments = fsepsa("align", "--paired", path, "--format", "fasta", *options)
        compared = table("compare", "--paired", "-", path, stdin=alignments)
    found, true = regions(alignments), regions(fasta(truth))
    return [
        Outcome(
            dseq=1 - int(row["same_partner"]) / int(row["nucleotides"]),
            has_frameshift=any(len(gap) % 3 for gap in re.findall("-+", f"{a[1]} {b[1]}")),
            found=found[row["a"]],
            true=true[row["a"]],
        )
        for row, a, b in zip(compared, truth[::2], truth[1::2], strict=True)
    ]


def benchmark_row(name: str, outcomes: Sequence[Outcome]) -> list[object]:
    shifted = [outcome.dseq for outcome in outcomes if outcome.has_frameshift]
    false_calls = [bool(outcome.found) for outcome in outcomes if not outcome.has_frameshift]
    return [
        name,
        len(outcomes),
        f"{statistics.mean(outcome.dseq for outcome in outcomes):.5f}",
        sum(outcome.dseq == 0 for outcome in outcomes),
        f"{statistics.mean(shifted):.5f}",
        f"{sum(false_calls)} of {len(false_calls)}",
    ]


def benchmark(truth: Path, peers: Path | None) -> None:
    records = read_fasta(truth)
    outcomes = {preset: evaluate(records, ["--preset", preset]) for preset in PRESETS}
    rows = [benchmark_row(preset, outcomes[preset]) for preset in PRESETS]
    if peers:
        columns = ["aligner", "pairs", "mean_dseq", "identical_to_truth", "mean_dseq_frameshift_pairs"]
        published = csv.DictReader(peers.read_text().splitlines(), delimiter="\t")
        rows += [[*(peer[column] for column in columns), ""] for peer in published]
    header = ["Aligner", "Pairs", "Mean dseq", "Identical", "dseq with frameshifts", "False frameshifts"]
    print_table("The COATi benchmark", header, rows)


def overlaps_any(region: Row, others: Sequence[Row]) -> bool:
    return any(
        other["shift"] == region["shift"]
        and int(other["start_a"]) <= int(region["end_a"])
        and int(region["start_a"]) <= int(other["end_a"])
        for other in others
    )


def simulated_truth(identity: int, pairs: int, seed: int) -> list[Record]:
    rng = random.Random(1000 * seed + identity)
    rows = (simulate_pair(rng, identity / 100, KINDS[index % 3]) for index in range(pairs))
    return [(f"{index}{side}", row) for index, pair in enumerate(rows) for side, row in zip("ab", pair, strict=True)]


def simulation_cells(outcomes: Sequence[Outcome]) -> list[str]:
    def share(hits: Sequence[bool]) -> str:
        return f"{statistics.mean(hits):.2f}" if hits else "-"

    precision = [overlaps_any(region, pair.true) for pair in outcomes for region in pair.found]
    lone, compensated = (
        [overlaps_any(region, pair.found) for pair in outcomes[kind::3] for region in pair.true] for kind in (1, 2)
    )
    return [f"{statistics.mean(pair.dseq for pair in outcomes):.4f}", *map(share, [precision, lone, compensated])]


def simulation(pairs: int, seed: int) -> None:
    truths = {identity: simulated_truth(identity, pairs, seed) for identity in IDENTITIES}
    rows = (
        [f"{identity}%", preset, *simulation_cells(evaluate(truth, ["--preset", preset]))]
        for identity, truth in truths.items()
        for preset in PRESETS
    )
    header = ["Identity", "Preset", "Mean dseq", "Precision", "Recall, lone", "Recall, compensated"]
    print_table("Simulated pairs", header, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--truth", type=Path, help="true alignments, interleaved; without it, pairs are simulated")
    parser.add_argument("--peers", type=Path, help="other aligners' figures on those alignments")
    parser.add_argument("--pairs", type=int, default=600, help="simulated pairs at each identity")
    parser.add_argument("--seed", type=int, default=2, help="the presets were chosen on seed 1")
    arguments = parser.parse_args()
    if arguments.truth:
        benchmark(arguments.truth, arguments.peers)
    else:
        simulation(arguments.pairs, arguments.seed)


if __name__ == "__main__":
    main()
