#!/usr/bin/env python3
"""`--related` and `--dnds=ml`: what the search finds, and the time beside DIAMOND and codeml.

usage: related.py [yeast] [shuffled] [codeml] [scale] [family]

`yeast` needs DIAMOND, and `codeml` needs PAML. `scale` and `family` need no corpus.
"""

import random
import zlib
from collections.abc import Sequence
from pathlib import Path

from common import Record, binary, corpus, fasta, fsepsa, print_table, read_fasta, run_parts, table, timed
from simulation import CODE, SENSE, diverge

ANALYSIS = ["--related", "--preset", "auto", "--quiet"]


def yeast_genes() -> Path:
    return corpus().resolve() / "genomes/yeast/references.fa.gz"


def codons_of(bases: str) -> list[str]:
    return [bases[start : start + 3] for start in range(0, len(bases) - 2, 3)]


def yeast(folder: Path) -> None:
    found = {frozenset([row["a"], row["b"]]) for row in table("batch", yeast_genes(), "--related", "--score-only")}
    known = [line.split("\t")[:2] for line in (corpus() / "pairs/yeast_paralogs.tsv").read_text().splitlines()[1:]]
    halves = [[pair for pair in known if zlib.crc32(pair[0].encode()) % 2 == parity] for parity in (0, 1)]
    rows = [
        [name, len(pairs), sum(frozenset(pair) in found for pair in pairs)]
        for name, pairs in zip(["Tuned on", "Held out"], halves, strict=True)
    ]
    print_table(f"Known paralogs among {len(found)} related pairs", ["Half", "Pairs", "Found"], rows)

    proteins = [
        (name, "".join(CODE.get(codon, "X") for codon in codons_of(bases)).replace("*", ""))
        for name, bases in read_fasta(yeast_genes())
    ]
    (folder / "proteins.faa").write_text(fasta(proteins))
    timed(["diamond", "makedb", "--in", "proteins.faa", "--db", "yeast", "--quiet"], folder)
    blastp = ["diamond", "blastp", "--db", "yeast", "--query", "proteins.faa", "--threads", 1, "--quiet"]
    ours = [binary(), "batch", yeast_genes(), "--threads", 1, *ANALYSIS]
    commands: dict[str, Sequence[object]] = {
        "fsepsa, with its alignments": ours,
        "The same with `--dnds=ml`": [*ours, "--dnds=ml"],
        "`diamond blastp`": blastp,
        "`diamond blastp --sensitive`": [*blastp, "--sensitive"],
    }
    turns = [{name: timed(command, folder) for name, command in commands.items()} for _ in range(2)]
    best = {name: min(turn[name] for turn in turns) for name in commands}
    rows = [[name, f"{seconds:.1f}", peak] for name, (seconds, peak, _) in best.items()]
    print_table("One thread, best of two", ["Run", "Seconds", "Peak MB"], rows)


def shuffled(folder: Path) -> None:
    """Shuffling the codons keeps each gene's length and composition, and leaves no homology."""
    rng, genes = random.Random(1), read_fasta(yeast_genes())
    inner = [codons_of(bases)[1:-1] for _, bases in genes]
    records = [(f"s{index}", f"ATG{''.join(rng.sample(own, len(own)))}TAA") for index, own in enumerate(inner)]
    (folder / "shuffled.fa").write_text(fasta(records))
    found = table("batch", folder / "shuffled.fa", "--related", "--score-only")
    print_table("Shuffled genes", ["Pairs", "Called related"], [[len(genes) * (len(genes) - 1) // 2, len(found)]])


def codeml(folder: Path) -> None:
    align = ["align", "--paired", corpus().resolve() / "pairs/arabidopsis.fasta", "--preset", "auto"]
    (folder / "in.paml").write_text(fsepsa(*align, "--format", "paml"))
    seconds, _, lines = timed([binary(), *align, "--dnds=ml", "--format", "tsv", "--threads", 1, "--quiet"], folder)
    settings = "seqfile = in.paml\noutfile = out\nrunmode = -2\nseqtype = 1\nCodonFreq = 2\nnoisy = 0"
    (folder / "codeml.ctl").write_text(
        f"{settings}\nmodel = 0\nNSsites = 0\nfix_kappa = 0\nfix_omega = 0\nndata = {lines - 1}\n"
    )
    rows = [["fsepsa, with its alignments", f"{seconds:.1f}"], ["codeml", f"{timed(['codeml'], folder)[0]:.1f}"]]
    print_table(f"Maximum likelihood for {lines - 1} pairs, on one thread", ["Run", "Seconds"], rows)


def simulate_family(rng: random.Random, name: str, size: int) -> list[Record]:
    """Each member is a copy of an earlier member, with 5 to 20% of its nucleotides changed."""
    members = [rng.choices(SENSE, k=min(3000, 50 + int(rng.lognormvariate(5.8, 0.6))))]
    while len(members) < size:
        members.append(diverge(rng, rng.choice(members), rng.uniform(0.8, 0.95)))
    return [(f"{name}_{index}", f"ATG{''.join(codons)}TAA") for index, codons in enumerate(members)]


def time_sets(title: str, sets: Sequence[list[Record]], folder: Path) -> None:
    rows = []
    for records in sets:
        (folder / "cds.fa").write_text(fasta(records))
        seconds, peak, lines = timed([binary(), "batch", "cds.fa", "--threads", 2, *ANALYSIS], folder)
        rows.append([len(records), lines - 1, f"{seconds:.1f}", peak])
    print_table(f"{title}, on two threads", ["CDS", "Related pairs", "Seconds", "Peak MB"], rows)


def scale(folder: Path) -> None:
    """Family sizes follow a power law, as in a genome: most genes are single, and a few families have 200 members."""
    rng, records = random.Random(2), list[Record]()
    while len(records) < 100_000:
        records += simulate_family(rng, f"f{len(records)}", min(200, int(rng.paretovariate(1.2))))
    time_sets("Simulated families", [rng.sample(records[:size], size) for size in (10_000, 100_000)], folder)


def family(folder: Path) -> None:
    members = simulate_family(random.Random(3), "f", 1000)
    time_sets(f"One family of genes of {len(members[0][1])} nt", [members[:300], members], folder)


if __name__ == "__main__":
    run_parts([yeast, shuffled, codeml, scale, family], __doc__)
