#!/usr/bin/env python3
"""Run `fsepsa annotate` with the genes of annotated genomes, against those genomes and against diverged copies.

A copy takes substitutions at a neutral rate. Those that change an amino acid are kept at a quarter of it, and none
touches a start, a stop or the two letters of a splice site. It also takes indels, of whole codons within genes.
Then one gene in four is given a stop, a frameshift or a broken donor, away from its first and last 15%.
"""

import argparse
import io
import itertools
import random
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from Bio import SeqIO
from Bio.Data import CodonTable
from common import Row, add_corpus_argument, complement, fasta, parse_fasta, print_table, table, text_of

RATES = [0.0, 0.15, 0.5]
GROUPS = {
    "Bacteria, plasmids and viruses": [
        "NC_000913.gbk.gz",
        "AE017046.embl.gz",
        "bakta_NC_002127.1-region.gbff",
        "NC_001422.gbk.gz",
        "NC_045512.2.gb.gz",
    ],
    "A plastid and a mitochondrion": ["NC_000932.gb.gz", "SeaOtter_chrMT.gbk.gz"],
    "Plasmodium, Arabidopsis and human": [
        "Pf3D7_01_02_v3.gff.gz",
        "MAL1.embl.gz",
        "arab1.gb.gz",
        "cor6_6.gb.gz",
        "augustus.hg38.gff",
    ],
    "Mouse": ["mouse_chr9.4M.gtf.gz"],
}
GROUP_OF = {name: group for group, names in GROUPS.items() for name in names}
# The sequences of the annotations that do not hold their own.
SEQUENCES = {"augustus.hg38.gff": "augustus.hg38.fa.gz", "mouse_chr9.4M.gtf.gz": "mouse_chr9.4M.fa.gz"}
COUNTS = ["genes", "exact", "intact", "disrupted", "planted", "planted found", "donor", "donor found"]

# A file or a group of files, a rate, and the kind of references.
Case = tuple[str, float, str]


@dataclass(frozen=True)
class Gene:
    sequence: str
    is_reverse: bool
    # Each coding nucleotide, in the order of reading.
    positions: tuple[int, ...]

    def read(self, bases: str | list[str], part: slice = slice(None)) -> str:
        letters = "".join(bases[position] for position in self.positions[part])
        return complement(letters) if self.is_reverse else letters

    def introns(self) -> Iterator[int]:
        """How many nucleotides lie before each."""
        steps = enumerate(itertools.pairwise(self.positions), 1)
        return (count for count, (last, first) in steps if abs(first - last) > 3)


@dataclass
class Genome:
    sequences: dict[str, str]
    genes: list[Gene]
    code: int = 1


def read_flat(path: Path) -> Genome:
    genome = Genome({}, [])
    parse: Any = SeqIO.parse
    for entry in parse(io.StringIO(text_of(path)), "embl" if ".embl" in path.name else "genbank"):
        genome.sequences[entry.id] = str(entry.seq).upper()
        for own in entry.features:
            if own.type == "CDS" and "pseudo" not in own.qualifiers:
                head = int(own.qualifiers.get("codon_start", [1])[0]) - 1
                genome.genes.append(Gene(entry.id, own.location.strand == -1, tuple(own.location)[head:]))
                genome.code = int(own.qualifiers.get("transl_table", [genome.code])[0])
    return genome


def read_gff(path: Path, sequences: Path | None) -> Genome:
    text, _, own = text_of(path).partition("##FASTA\n")
    positions: dict[tuple[str, bool, str], set[int]] = defaultdict(set)
    for row in (line.split("\t") for line in text.splitlines()):
        if len(row) == 9 and row[2] in ("CDS", "stop_codon"):
            parent = next(tag for tag in row[8].split(";") if "Parent=" in tag or "transcript_id" in tag)
            positions[row[0], row[6] == "-", parent].update(range(int(row[3]) - 1, int(row[4])))
    genes = [Gene(name, back, tuple(sorted(own, reverse=back))) for (name, back, _), own in positions.items()]
    return Genome({name: bases.upper() for name, bases in parse_fasta(text_of(sequences) if sequences else own)}, genes)


def diverged(rng: random.Random, bases: str, genes: list[Gene], code: int, rate: float) -> list[str]:
    """What stands in the place of each nucleotide."""
    residues, cells = CodonTable.unambiguous_dna_by_id[code].forward_table, list(bases)
    codons: dict[int, list[tuple[Gene, slice]]] = defaultdict(list)
    fixed: set[int] = set()
    for gene in genes:
        for count, position in enumerate(gene.positions):
            codons[position].append((gene, slice(count // 3 * 3, count // 3 * 3 + 3)))
        edges = [0, *(count + side for count in gene.introns() for side in (-1, 0)), -1]
        fixed.update(gene.positions[edge] + offset for edge in edges for offset in range(-2, 3))
    free = [position for position, letter in enumerate(bases) if letter in "ACGT" and position not in fixed]
    for position in rng.choices(free, k=round(rate * len(free))):
        old, before = cells[position], [residues.get(gene.read(cells, part)) for gene, part in codons[position]]
        cells[position] = rng.choice("ACGT".replace(old, ""))
        after = [residues.get(gene.read(cells, part)) for gene, part in codons[position]]
        if before != after and (None in before + after or rng.random() > 0.25):
            cells[position] = old
    for position in rng.sample(free, round(rate * len(free) / 15)):
        if not codons[position]:
            cells[position] = rng.choice(["", cells[position] * rng.randint(2, 6)])
        elif len(codons[position]) == 1 and rng.random() < 0.1:
            gene, part = codons[position][0]
            if fixed.isdisjoint(gene.positions[part]):
                for own in gene.positions[part]:
                    cells[own] = ""
    return cells


def plant(rng: random.Random, gene: Gene, cells: list[str]) -> str | None:
    """Breaks a gene, and tells how."""
    middle = range(len(gene.positions) * 15 // 100, len(gene.positions) * 85 // 100)
    donors = [count for count in gene.introns() if count in middle]
    kind, count = rng.choice(["stop", "frameshift", *["donor"][: len(donors)]]), rng.choice(middle) // 3 * 3
    codon = gene.positions[count : count + 3]
    if not all(cells[position] for position in codon):
        return None
    if kind == "stop":
        for position, letter in zip(codon, "ATT" if gene.is_reverse else "TAA", strict=True):
            cells[position] = letter
    elif kind == "frameshift":
        cells[codon[0]] = rng.choice(["", cells[codon[0]] + rng.choice("ACGT")])
    else:
        cells[gene.positions[rng.choice(donors) - 1] + (-1 if gene.is_reverse else 1)] = "AT"[gene.is_reverse]
    return kind


def tally(gene: Gene, planted: str | None, offsets: list[int], rows: list[Row]) -> list[str]:
    """The counts that a gene adds to, by the locus that fits its place best."""
    start, end = offsets[min(gene.positions)] + 1, offsets[max(gene.positions) + 1]
    # Across the origin, the count goes on.
    if (gene.positions[0] > gene.positions[-1]) != gene.is_reverse:
        start, end = offsets[gene.positions[0]] + 1, offsets[-1] + offsets[gene.positions[-1] + 1]
    own = [row for row in rows if int(row["start"]) <= end and int(row["end"]) >= start]
    row = min(own, key=lambda row: abs(int(row["start"]) - start) + abs(int(row["end"]) - end), default=None)
    if planted:
        kind = "donor" if planted == "donor" else "planted"
        return [kind, *[f"{kind} found"][: row is not None and row["status"] == "disrupted"]]
    if row is None or row["status"] != "intact":
        return ["genes", row["status"] if row else "missing"]
    is_exact = (int(row["start"]), int(row["end"]), int(row["exons"])) == (start, end, len([*gene.introns()]) + 1)
    return ["genes", "intact", *["exact"][: is_exact or start > offsets[-1] or end > offsets[-1]]]


def evaluate(rng: random.Random, genome: Genome, references: list[object], rate: float) -> Counter[str]:
    copies, offsets, planted = {}, {}, {}
    for name, bases in genome.sequences.items():
        genes = [gene for gene in genome.genes if gene.sequence == name]
        cells = diverged(rng, bases, genes, genome.code, rate) if rate else list(bases)
        depth = Counter(position for gene in genes for position in gene.positions)
        for gene in genes[::4] if rate else []:
            if len(gene.positions) >= 150 and all(depth[position] == 1 for position in gene.positions):
                planted[gene] = plant(rng, gene, cells)
        copies[name], offsets[name] = "".join(cells), [0, *itertools.accumulate(map(len, cells))]
    rows: dict[tuple[str, bool], list[Row]] = defaultdict(list)
    for row in table("annotate", *references, "-", "--code", genome.code, stdin=fasta(copies.items())):
        rows[row["sequence"], row["strand"] == "-"].append(row)
    counts: Counter[str] = Counter()
    for gene in genome.genes:
        counts.update(tally(gene, planted.get(gene), offsets[gene.sequence], rows[gene.sequence, gene.is_reverse]))
    return counts


def results(folder: Path, name: str, seed: int) -> Iterator[tuple[Case, Counter[str]]]:
    path, other = folder / name, SEQUENCES.get(name)
    genome = read_gff(path, folder / other if other else None) if ".gf" in name or ".gtf" in name else read_flat(path)
    with tempfile.NamedTemporaryFile("w", suffix=".fa") as plain:
        cds = (
            (f"gene{number}", gene.read(genome.sequences[gene.sequence])) for number, gene in enumerate(genome.genes)
        )
        print(fasta(cds), end="", file=plain, flush=True)
        references: dict[str, list[object]] = {
            "file": [path, *(["--genome", folder / other] if other else [])],
            "CDS": [plain.name],
        }
        for rate, kind in itertools.product(RATES, references):
            yield (name, rate, kind), evaluate(random.Random(seed), genome, references[kind], rate)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_argument(parser)
    parser.add_argument("files", nargs="*", default=list(GROUP_OF))
    parser.add_argument("--tuning", action="store_true", help="make the copies that are for tuning")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    folder = options.corpus / "annotations"
    by_file = {case: counts for name in options.files for case, counts in results(folder, name, options.tuning)}
    by_group: dict[Case, Counter[str]] = defaultdict(Counter)
    for (name, rate, kind), counts in by_file.items():
        by_group[GROUP_OF[name], rate, kind].update(counts)
    header = ["Rate", "References", "Unbroken genes", "Exact", "Intact", "Disrupted"]
    header += ["Stops and frameshifts", "Found", "Broken donors", "Found"]
    for unit, cases in [("File", by_file), ("Group", by_group)]:
        rows = ([*case, *(counts[name] for name in COUNTS)] for case, counts in cases.items())
        print_table(f"Genes by {unit.lower()}", [unit, *header], rows)


if __name__ == "__main__":
    main()
