#!/usr/bin/env python3
"""Time `fsepsa annotate` on a simulated mammal, and on a tenth of it, and count the genes that it places exactly.

Ten chromosomes of 100 Mb hold 20,000 genes that are 85% identical to their references. A third of the references are
paralogs of others, and one in a hundred has a piece of a repeat. Two fifths of the genome are diverged copies of
400 repeats, some with a long open frame, and microsatellites. One gene in twenty has a processed copy.
"""

import argparse
import csv
import itertools
import os
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import Record, binary, complement, fasta, print_table, timed
from simulation import CODE, SENSE, diverge

CHROMOSOMES, CHROMOSOME_LENGTH, GENES = 10, 100_000_000, 20_000
REPEAT_SHARE = 0.4
LETTERS = bytes(b"ACGT"[number % 4] for number in range(256))
NUMBERS = bytes.maketrans(b"ACGT", bytes(range(4)))

# A gene's reference, sequence, start, end and number of exons, as the table has them.
Truth = tuple[str, str, str, str, str]


def random_dna(rng: random.Random, length: int) -> str:
    return rng.randbytes(length).translate(LETTERS).decode()


def mutated(rng: random.Random, bases: str, share: float) -> str:
    """With about this share of its letters changed, all at once."""
    changed = round(256 * share)
    changes = rng.randbytes(len(bases)).translate((b"\1\2\3" * 86)[:changed] + bytes(256 - changed))
    numbers = int.from_bytes(bases.encode().translate(NUMBERS)) ^ int.from_bytes(changes)
    return numbers.to_bytes(len(bases)).translate(LETTERS).decode()


class Background:
    """DNA without genes. A few repeats are far commoner than the rest, as Alu and L1 are."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.repeats = [random_dna(rng, 300), random_dna(rng, 900) + "".join(rng.choices(SENSE, k=1700))]
        self.repeats += [random_dna(rng, rng.randint(100, 3000)) for _ in range(398)]
        self.weights = list(itertools.accumulate([6, 1, *(1 / rank for rank in range(3, 401))]))

    def repeat(self) -> str:
        rng = self.rng
        if rng.random() < 0.2:
            return mutated(rng, random_dna(rng, rng.randint(1, 6)) * rng.randint(8, 40), 0.03)
        whole = rng.choices(self.repeats, cum_weights=self.weights)[0]
        copy = mutated(rng, whole[rng.randrange(max(1, len(whole) - 300)) :], rng.uniform(0.02, 0.25))
        return complement(copy[::-1]) if rng.random() < 0.5 else copy

    def take(self, length: int) -> str:
        parts, total = [], 0
        while total < length:
            repeat = self.repeat()
            parts += [random_dna(self.rng, round(len(repeat) * (1 / REPEAT_SHARE - 1))), repeat]
            total += len(parts[-2]) + len(repeat)
        start = self.rng.randint(0, total - length)
        return "".join(parts)[start : start + length]

    def intron(self) -> str:
        rng = self.rng
        length = min(150_000, 70 + round(rng.lognormvariate(7.2, 1.35)))
        tract = "".join(rng.choices("ACGT", [1, 3, 1, 5], k=14))
        return f"GT{mutated(rng, 'AAGT', 0.3)}{self.take(length)}{tract}{rng.choice('CCT')}AG"


def make_references(rng: random.Random, background: Background) -> list[list[str]]:
    genes: list[list[str]] = []
    while len(genes) < GENES:
        if genes and rng.random() < 1 / 3:
            genes.append(diverge(rng, rng.choice(genes), rng.uniform(0.65, 0.8)))
            continue
        codons = rng.choices(SENSE, k=60 + round(rng.lognormvariate(5.9, 0.7)))
        if rng.random() < 0.01:
            piece = mutated(rng, rng.choice(background.repeats[:2])[-150:], 0.1)
            codons[30:30] = [piece[at : at + 3] for at in range(0, 150, 3) if CODE[piece[at : at + 3]] != "*"]
        genes.append(codons)
    rng.shuffle(genes)
    return genes


def with_introns(rng: random.Random, background: Background, gene: str) -> list[str]:
    parts, start = [], 0
    while (end := start + 20 + round(rng.lognormvariate(4.7, 0.65))) < len(gene) - 20:
        parts += [gene[start:end], background.intron()]
        start = end
    return [*parts, gene[start:]]


def chromosome(rng: random.Random, background: Background, name: str, genes: list[Record]) -> tuple[str, list[Truth]]:
    spliced = [with_introns(rng, background, gene) for _, gene in genes]
    spacer = max(0, CHROMOSOME_LENGTH - sum(len(part) for parts in spliced for part in parts)) // len(genes)
    pieces, truths, length = [], [], 0
    for (reference, _), parts in zip(genes, spliced, strict=True):
        processed = mutated(rng, rng.choice(genes)[1], 0.05) if rng.random() < 0.05 else ""
        before = background.take(spacer // 2) + processed + background.take(spacer // 2)
        locus = "".join(parts)
        pieces += [before, complement(locus[::-1]) if rng.random() < 0.5 else locus]
        length += len(before) + len(locus)
        truths.append((reference, name, str(length - len(locus) + 1), str(length), str(len(parts) // 2 + 1)))
    return "".join(pieces) + background.take(20_000), truths


def simulate(folder: Path, seed: int) -> list[Truth]:
    """Writes references.fa, genome.fa, and its first chromosome as tenth.fa."""
    rng = random.Random(seed)
    background = Background(rng)
    genes = list(enumerate(make_references(rng, background)))
    (folder / "references.fa").write_text(fasta((f"gene{rank}", f"ATG{''.join(own)}TAA") for rank, own in genes))
    copies = [(f"gene{rank}", f"ATG{''.join(diverge(rng, own, 0.85))}TAA") for rank, own in genes]
    truths = []
    with (folder / "genome.fa").open("w") as genome:
        for number in range(CHROMOSOMES):
            bases, own = chromosome(rng, background, f"chr{number}", copies[number::CHROMOSOMES])
            genome.write(fasta([(f"chr{number}", bases)]))
            truths += own
            if number == 0:
                (folder / "tenth.fa").write_text(fasta([("chr0", bases)]))
    return truths


def measure(folder: Path, truths: list[Truth]) -> Iterator[list[object]]:
    for genome, own in [("tenth.fa", [truth for truth in truths if truth[1] == "chr0"]), ("genome.fa", truths)]:
        seconds, peak, _ = timed([binary(), "annotate", "references.fa", genome, "-qt2"], folder)
        text, cost = (folder / "stdout").read_text(), [round(seconds), peak]
        firsts = {
            row["reference"]: row for row in csv.DictReader(text.splitlines(), delimiter="\t") if row["copy"] == "1"
        }
        found = [(firsts[truth[0]], truth) for truth in own if truth[0] in firsts]
        exact = sum(
            tuple(row[key] for key in ("sequence", "start", "end", "exons")) == truth[1:] for row, truth in found
        )
        statuses = [sum(row["status"] == status for row, _ in found) for status in ("intact", "disrupted")]
        yield [os.path.getsize(folder / genome) // 10**6, *cost, len(own), exact, *statuses]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tuning", action="store_true", help="make the genome that is for tuning")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        rows = measure(Path(name), simulate(Path(name), options.tuning))
        print_table("On two threads", ["Mb", "Seconds", "MB", "Genes", "Exact", "Intact", "Disrupted"], rows)


if __name__ == "__main__":
    main()
