#!/usr/bin/env python3
"""Measure `fsepsa scan`: what its k-mer index misses, how often random DNA is a hit, flanks, and known changes."""

import argparse
import random
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from common import Record, Row, add_corpus_argument, fasta, print_table, read_fasta, table
from planted import flanked
from simulation import CODE, SENSE, diverge

GENES = 400


def scan(references: Sequence[Record], queries: Sequence[str], *options: str) -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "references.fa"
        path.write_text(fasta(references))
        return table("scan", path, "-", *options, stdin=fasta((f"q{n}", bases) for n, bases in enumerate(queries)))


def fragment(rng: random.Random, bases: str, length: int) -> str:
    start = rng.randrange(max(1, len(bases) - length))
    return bases[start : start + length]


def sense_codons(bases: str) -> list[str]:
    """In the frame with the fewest others, since a partial transcript may start inside a codon."""
    frames = ([bases[at : at + 3] for at in range(head, len(bases) - 3, 3)] for head in range(3))
    return [codon for codon in min(frames, key=lambda these: sum(one not in SENSE for one in these)) if codon in SENSE]


def misses(name: str, references: Sequence[Record], queries: Sequence[str]) -> list[object]:
    both = zip(scan(references, queries), scan(references, queries, "--exhaustive"), strict=True)
    hits = [(indexed, exact) for indexed, exact in both if exact["status"] != "no_hit"]
    lost = sum(indexed["status"] == "no_hit" for indexed, _ in hits)
    scores = [(float(row["score"]), float(exact["score"])) for row, exact in hits if row["status"] != "no_hit"]
    return [name, len(hits), lost, sum(score < 0.95 * best for score, best in scores)]


def index_rows(rng: random.Random, corpus: Path) -> Iterator[list[object]]:
    members = [record for path in sorted((corpus / "families").glob("*.fasta")) for record in read_fasta(path)]
    human = [record for record in members if record[0].startswith("ENST0")]
    chicken = [bases for name, bases in members if name.startswith("ENSGALT")]
    yield misses(f"Chicken CDS, {len(human)} human CDS", human, chicken)
    far = ["".join(diverge(rng, sense_codons(bases), 0.6)) for _, bases in human]
    yield misses("Those human CDS, simulated to 60% identity", human, far)
    for length in (300, 150):
        yield misses(f"{length} nt of those", human, [fragment(rng, bases, length) for bases in far])
    reads = [bases for _, bases in read_fasta(corpus / "scan/nifh_reads.fasta.gz")]
    yield misses("nifH reads, 225 references", read_fasta(corpus / "scan/nifh_references.fasta"), reads)


def chance_rows(rng: random.Random, corpus: Path) -> Iterator[list[object]]:
    for name, length, options in [
        ("hxb2_rt", 100, ["--exhaustive"]),
        ("sars2_M", 1000, ["--exhaustive"]),
        ("nifh_references", 300, []),
    ]:
        references, passed = read_fasta(corpus / f"scan/{name}.fasta"), []
        for gc in (0.3, 0.5, 0.7):
            queries = ["".join(rng.choices("ACGT", [1 - gc, gc, gc, 1 - gc], k=length)) for _ in range(10_000)]
            passed.append(sum(row["status"] != "no_hit" for row in scan(references, queries, *options)))
        yield [" ".join([name, *options]), length, *passed]


def flank_rows(rng: random.Random, corpus: Path) -> Iterator[list[object]]:
    def is_plain(bases: str) -> bool:
        return 600 < len(bases) < 2000 and all(bases[at : at + 3] in CODE for at in range(0, len(bases), 3))

    def near_end(gene: str) -> str:
        place = rng.choice([rng.randint(15, 45), len(gene) - rng.randint(15, 45)])
        return gene[:place] + gene[place + rng.choice([1, 1, 2, 4]) :]

    records = [(name, bases.upper()) for name, bases in read_fasta(corpus / "pairs/arabidopsis.fasta")[::2]]
    genes = [record for record in records if is_plain(record[1])][:GENES]
    for identity in (98, 85, 70):
        codons = ([bases[at : at + 3] for at in range(0, len(bases) - 3, 3)] for _, bases in genes)
        copies = ["".join(diverge(rng, gene, identity / 100)) + "TAA" for gene in codons]
        cuts = [copy[rng.randint(50, 150) : -rng.randint(50, 150)] for copy in copies]
        whole, cut, shifted = (
            scan(genes, [flanked(rng, bases) for bases in these]) for these in (copies, cuts, map(near_end, copies))
        )
        disrupted = (sum(row["status"] != "intact" for row in rows) for rows in (whole, cut))
        yield [f"{identity}%", *disrupted, sum(row["frameshifts"] in "0." for row in shifted)]


def known_rows(corpus: Path) -> Iterator[list[object]]:
    folder = corpus / "scan"
    changes = table("scan", folder / "hxb2_rt.fasta", folder / "hiv_pol.fasta.gz", "--format", "mutations")
    for name in ("K65R", "K65KR", "K103N", "M184V"):
        yield [f"HIV-1 sequences with {name}", sum(row["protein"] == name for row in changes)]
    knockouts = table("scan", folder / "knockout_references.fasta", folder / "knockouts.fasta", "--code", 11)
    yield [f"Of {len(knockouts)} knock-outs, disrupted", sum(row["status"] == "disrupted" for row in knockouts)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_argument(parser)
    corpus, rng = parser.parse_args().corpus, random.Random(2)
    print_table("The index", ["Queries", "Hits", "Missed", "Scoring 5% less"], index_rows(rng, corpus))
    header = ["References", "nt", "30% GC", "50%", "70%"]
    print_table("Hits of 10,000 random queries", header, chance_rows(rng, corpus))
    header = ["Identity", "Genes not intact", "Fragments not intact", "Deletions missed"]
    print_table(f"{GENES} genes between random flanks", header, flank_rows(rng, corpus))
    print_table("Real sequences with known changes", ["Finding", "Count"], known_rows(corpus))


if __name__ == "__main__":
    main()
