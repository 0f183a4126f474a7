#!/usr/bin/env python3
"""The time and the memory of `fsepsa annotate`, and how they grow with the job.

usage: annotate_cost.py [genomes] [family] [long_gene] [isolates]

`genomes` and `isolates` need the corpus.
"""

import lzma
import random
from pathlib import Path

from chromosomes import BACTERIA, RECORDED
from common import binary, corpus, fasta, parse_fasta, print_table, run_parts, timed
from simulation import SENSE, diverge


def cost(folder: Path, *arguments: object, turns: int = 1) -> list[object]:
    """The seconds and the peak MB of the fastest turn."""
    seconds, peak, _ = min(timed([binary(), "annotate", *arguments, "--quiet"], folder) for _ in range(turns))
    return [f"{seconds:.2f}", peak]


def count_intact(folder: Path) -> int:
    return (folder / "stdout").read_text().count("\tintact\t")


def genomes(folder: Path) -> None:
    rows = []
    for name in RECORDED:
        sets, species = corpus().resolve() / "genomes", name.partition("-")[0]
        run = [next((sets / name).glob("references.*")), sets / species / "genome.fa.gz", "--format", "gff"]
        options = ["--code", 11] if species in BACTERIA else []
        one, two = (cost(folder, *run, *options, "--threads", threads, turns=3) for threads in (1, 2))
        rows.append([name, *one, two[0]])
    print_table("Best of three", ["Set", "Seconds, one thread", "Peak MB", "Seconds, two threads"], rows)


def write_genome(rng: random.Random, genes: list[list[str]], identity: float, spacer: int, folder: Path) -> None:
    """Writes the genes as references, and a genome with a diverged copy of each."""
    (folder / "references.fa").write_text(fasta((f"g{n}", f"ATG{''.join(own)}TAA") for n, own in enumerate(genes)))
    loci = (f"{''.join(rng.choices('ACGT', k=spacer))}ATG{''.join(diverge(rng, own, identity))}TAA" for own in genes)
    (folder / "genome.fa").write_text(fasta([("genome", "".join([*loci, *rng.choices("ACGT", k=spacer)]))]))


def family(folder: Path) -> None:
    """The members are about 80% identical to each other, and 98% to their own copies in the genome."""
    rng, rows = random.Random(1), []
    ancestor = rng.choices(SENSE, k=300)
    for size in (1000, 4000, 8000):
        write_genome(rng, [diverge(rng, ancestor, 0.88) for _ in range(size)], 0.98, 1000, folder)
        own = cost(folder, "references.fa", "genome.fa", "--format", "genes", "--threads", 1)
        rows.append([size, *own, count_intact(folder)])
    print_table("One family, on one thread", ["References", "Seconds", "Peak MB", "Intact"], rows)


def long_gene(folder: Path) -> None:
    rng, rows = random.Random(2), []
    for kilobases in (51, 105, 297):
        write_genome(rng, [rng.choices(SENSE, k=kilobases * 1000 // 3)], 0.9, 20_000, folder)
        own = cost(folder, "references.fa", "genome.fa", "--format", "genes", "--threads", 1, turns=3)
        rows.append([kilobases, *own, count_intact(folder)])
    print_table("One gene at 90% identity, on one thread", ["kb", "Seconds", "Peak MB", "Intact"], rows)


def isolates(folder: Path) -> None:
    """The 127 SARS-CoV-2 genomes are repeated under new names."""
    data, rows = corpus().resolve(), []
    real = parse_fasta(lzma.decompress((data / "scan/sars2_genomes.fasta.xz").read_bytes()).decode())
    run = [data / "annotations/NC_045512.2.gb.gz", "isolates.fa", "--per-record", "--format", "genes", "--threads", 2]
    for count, options in [(1000, []), (1000, ["--max-intron", "0"]), (10_000, ["--max-intron", "0"])]:
        (folder / "isolates.fa").write_text(fasta((f"i{n}", real[n % len(real)][1]) for n in range(count)))
        rows.append([count, " ".join(options), *cost(folder, *run, *options)])
    print_table("Virus isolates, on two threads", ["Genomes", "Options", "Seconds", "Peak MB"], rows)


if __name__ == "__main__":
    run_parts([genomes, family, long_gene, isolates], __doc__)
