#!/usr/bin/env python3
"""Count the genes of annotated genomes that `fsepsa annotate` gets right, by the status that a user sees.

docs/benchmarks/genomes.md defines the counts. With --check, the script compares them with the recorded counts
below, and exits with 1 if one is worse by more than 1% and by more than two genes or introns.
"""

import argparse
import csv
import itertools
import os
import sys
import tempfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import parse_qsl

from common import corpus, fasta, fsepsa, print_table, read_fasta, table, text_of
from simulation import CODE

COUNTS = ("whole", "exact", "alarms", "planted", "cut", "pseudo", "introns", "wrong", "found", "gone", "other")
ERRORS = ("alarms", "wrong", "other")
# The counts of each set from its own references, in the order of COUNTS. Update them with the published figures.
RECORDED = {
    "yeast": (4643, 4485, 48, 253, 262, 0, 138, 29, 4514, 252, 198),
    "yeast-annotated": (4645, 4490, 52, 253, 261, 0, 143, 39, 4517, 252, 197),
    "yeast-panel": (651, 624, 2, 43, 24, 0, 20, 5, 650, 230, 686),
    "human": (171, 121, 6, 22, 12, 0, 1380, 62, 0, 0, 149),
    "human-self": (216, 213, 0, 24, 19, 0, 1602, 11, 220, 26, 17),
    "plasmodium": (196, 148, 4, 21, 13, 3, 330, 29, 0, 0, 19),
    "ecoli": (3381, 3167, 31, 390, 0, 105, 0, 0, 0, 0, 78),
    "typhi": (2912, 2759, 14, 323, 0, 111, 0, 0, 0, 0, 53),
    "leprae": (1256, 967, 36, 125, 0, 945, 0, 0, 0, 0, 66),
    "vertebrates": (60, 45, 3, 47, 0, 0, 740, 28, 0, 0, 0),
    "eukaryotes": (115, 79, 4, 69, 0, 0, 834, 44, 0, 0, 1),
}
BACTERIA = ("ecoli", "typhi", "leprae")
REFERENCE_FILES = {"CDS": "references.fa.gz", "proteins": "references.faa.gz", "annotation": "references.gff.gz"}

# The fractions of a gene's coding bases that a model must share in order to stand for the gene, and to be whole.
MIN_OVERLAP, WHOLE_OVERLAP = 1 / 3, 0.8
# Annotations step over a frameshift with a gap of a few nucleotides, which is no intron.
MIN_INTRON = 15
BIN_SIZE = 20_000

# The first and last position, counted from 1.
Span = tuple[int, int]
Exons = tuple[Span, ...]
# A sequence's name and a strand.
Strand = tuple[str, str]


@dataclass
class Gene:
    """A gene of the truth. Its state is intact, planted, cut, pseudo or deleted."""

    name: str
    strand: Strand
    state: str
    ortholog: str | None
    transcripts: list[Exons] = field(default_factory=list)

    def half(self) -> str:
        return "odd" if zlib.crc32(self.name.encode()) % 2 else "even"

    def overlap(self, exons: Exons) -> float:
        """The fraction of the first transcript's coding bases that lie in these exons."""
        own = self.transcripts[0]
        shared = (range(max(x[0], y[0]), min(x[1], y[1]) + 1) for x, y in itertools.product(own, exons))
        return sum(map(len, shared)) / sum(last + 1 - first for first, last in own)


@dataclass(frozen=True, order=True)
class Model:
    """A locus that `annotate` reported."""

    score: float
    status: str
    exons: Exons
    reference: str
    copy: int


class Annotation:
    """What `annotate` reported: its models by their place, and the references that it calls missing."""

    def __init__(self, gff: str, missing: set[str]) -> None:
        self.missing = missing
        self.bins: dict[tuple[Strand, int], list[Model]] = defaultdict(list)
        # A gene's rows follow its row of type gene. The CDS rows leave out an interruption, which exon rows include.
        for block in gff.split("\tgene\t")[1:]:
            rows = [line.split("\t") for line in block.splitlines()]
            sequence, _, _, _, _, score, strand, _, attributes = next(row for row in rows if row[2:3] == ["mRNA"])
            tags = dict(parse_qsl(attributes.replace("+", "%2B"), separator=";"))
            exons = tuple(sorted((int(row[3]), int(row[4])) for row in rows if row[2:3] == ["CDS"]))
            model = Model(float(score), tags["status"], exons, tags["Name"], int(tags["copy"]))
            for number in bins_of(exons):
                self.bins[(sequence, strand), number].append(model)

    def models_on(self, gene: Gene) -> list[Model]:
        nearby = {model for number in bins_of(gene.transcripts[0]) for model in self.bins[gene.strand, number]}
        return [model for model in nearby if gene.overlap(model.exons) >= MIN_OVERLAP]

    def count_other_models(self, genes: Iterable[Gene]) -> int:
        """How many models are the best model of no gene."""
        best = {max(models) for gene in genes if (models := self.models_on(gene))}
        return len({model for models in self.bins.values() for model in models} - best)


def bins_of(exons: Exons) -> range:
    return range(exons[0][0] // BIN_SIZE, exons[-1][1] // BIN_SIZE + 1)


def introns_of(exons: Exons) -> set[Span]:
    gaps = ((before[1] + 1, after[0] - 1) for before, after in itertools.pairwise(exons))
    return {(first, last) for first, last in gaps if last + 1 - first >= MIN_INTRON}


def read_genes(folder: Path) -> list[Gene]:
    """The truth has a row for each transcript."""
    genes: dict[tuple[str, Strand, str], Gene] = {}
    for row in csv.DictReader(text_of(folder / "truth.tsv.gz").splitlines(), delimiter="\t"):
        key = row["gene"], (row["sequence"], row["strand"]), row["state"]
        ortholog = None if row.get("ortholog") in (None, ".") else row["ortholog"]
        ends = list(map(int, row["exons"].replace("-", ",").split(",")))
        genes.setdefault(key, Gene(*key, ortholog)).transcripts.append(tuple(zip(ends[::2], ends[1::2], strict=True)))
    return list(genes.values())


def judge(gene: Gene, annotation: Annotation) -> dict[str, int]:
    """What one gene adds to the counts."""
    if gene.state == "deleted":
        return {"gone": gene.ortholog in annotation.missing}
    if not (models := annotation.models_on(gene)):
        return {}
    best = max(models)
    if gene.state != "intact":
        return {gene.state: best.status == "disrupted"}
    reported = introns_of(best.exons)
    right = {intron for transcript in gene.transcripts for intron in reported & introns_of(transcript)}
    intact_orthologs = {model.reference for model in models if model.copy == 1 and model.status == "intact"}
    return {
        "whole": best.status == "intact" and gene.overlap(best.exons) >= WHOLE_OVERLAP,
        "exact": best.status == "intact" and best.exons in gene.transcripts,
        "alarms": best.status == "disrupted",
        "introns": len(right),
        "wrong": len(reported - right),
        "found": gene.ortholog in intact_orthologs,
    }


def best_possible(gene: Gene) -> dict[str, int]:
    has_ortholog = gene.ortholog is not None
    if gene.state == "intact":
        return {"whole": 1, "exact": 1, "introns": len(introns_of(gene.transcripts[0])), "found": has_ortholog}
    return {"gone": has_ortholog} if gene.state == "deleted" else {gene.state: 1}


def total(contributions: Iterable[dict[str, int]]) -> list[int]:
    sums: Counter[str] = Counter()
    for contribution in contributions:
        sums.update(contribution)
    return [int(sums[name]) for name in COUNTS]


def protein_of(cds: str) -> str:
    """Any start codon is read as M, and the stop codon is left out."""
    return "M" + "".join(CODE.get(cds[start : start + 3], "X") for start in range(3, len(cds) - 3, 3))


class GenomeSet:
    """A folder of references, a genome and its truth. A set named yeast-panel has the genome of the set yeast."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.genes = read_genes(folder)

    def kinds(self) -> list[str]:
        """The kind of the set's own references comes first. CDS can be run as proteins too."""
        own = next(kind for kind, file in REFERENCE_FILES.items() if (self.folder / file).exists())
        return ["CDS", "proteins"] if own == "CDS" else [own]

    def annotate(self, kind: str) -> Annotation:
        species = self.folder.name.partition("-")[0]
        options = ["--code", "11"] if species in BACTERIA else []
        references = self.folder / REFERENCE_FILES[kind]
        with tempfile.TemporaryDirectory() as scratch:
            if not references.exists():
                genes, references = read_fasta(self.folder / REFERENCE_FILES["CDS"]), Path(scratch) / "proteins.faa"
                references.write_text(fasta((name, protein_of(cds)) for name, cds in genes))
            command = ["annotate", references, self.folder.parent / species / "genome.fa.gz", *options]
            # Only the table names the missing references, so a set that can count them takes a second run.
            rows = table(*command) if any(gene.state == "deleted" and gene.ortholog for gene in self.genes) else []
            missing = {row["reference"] for row in rows if row["status"] == "missing"}
            return Annotation(fsepsa(*command, "--format", "gff"), missing)

    def count(self, genes: Iterable[Gene], annotation: Annotation) -> list[int]:
        counts = total(judge(gene, annotation) for gene in genes)
        if genes is self.genes:
            # A model that stands for no gene belongs to neither half.
            counts[COUNTS.index("other")] = annotation.count_other_models(self.genes)
        if self.folder.name in BACTERIA:
            # A gap between two parts of a bacterial gene is an interruption, which the status already reports.
            counts[COUNTS.index("wrong")] = 0
        return counts

    def rows(self) -> Iterator[list[object]]:
        halves = {half: [gene for gene in self.genes if gene.half() == half] for half in ("even", "odd")}
        groups = {"all": self.genes} | halves
        for label, group in groups.items():
            yield [self.folder.name, "best possible", label, *total(map(best_possible, group))]
        for kind in self.kinds():
            annotation = self.annotate(kind)
            for label, group in groups.items():
                yield [self.folder.name, kind, label, *self.count(group, annotation)]

    def regressions(self) -> list[str]:
        counts = self.count(self.genes, self.annotate(self.kinds()[0]))
        print(self.folder.name, *(f"{name}={count}" for name, count in zip(COUNTS, counts, strict=True)), flush=True)
        return [
            f"{self.folder.name}: {name} is {count}, and {recorded} is recorded"
            for name, count, recorded in zip(COUNTS, counts, RECORDED[self.folder.name], strict=True)
            if (count - recorded if name in ERRORS else recorded - count) > max(2, recorded / 100)
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", help="the program to run (default: $FSEPSA, or a fresh release build)")
    parser.add_argument("--sets", nargs="+", choices=RECORDED, default=list(RECORDED), metavar="SET")
    parser.add_argument("--check", action="store_true", help="fail if a count is worse than the recorded one")
    options = parser.parse_args()
    if options.binary:
        os.environ["FSEPSA"] = options.binary
    sets = [GenomeSet(corpus() / "genomes" / name) for name in options.sets]
    if not options.check:
        rows = [row for genome_set in sets for row in genome_set.rows()]
        print_table("Genes by status", ["Set", "References", "Genes", *COUNTS], rows)
    elif regressions := [line for genome_set in sets for line in genome_set.regressions()]:
        sys.exit("\n".join(["The accuracy of annotate fell:", *regressions]))


if __name__ == "__main__":
    main()
