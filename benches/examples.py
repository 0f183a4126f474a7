#!/usr/bin/env python3
"""Simulates the files of data/tutorial, whose truth data/README.md states. Every run writes the same bytes.

Genes are random sense codons. They evolve under the codon model of Goldman and Yang, with equal codon frequencies and
transitions twice as fast as transversions. Branch lengths are in synonymous substitutions per synonymous site (dS).
"""

import argparse
import random
from pathlib import Path

from simulation import CODE, SENSE, TRANSITION

KAPPA = 2
# The rate at which a neutral codon changes, if a transversion has the rate 1 and no change may make a stop codon.
NEUTRAL_RATE = sum(
    KAPPA if base == TRANSITION[codon[phase]] else 1
    for codon in SENSE
    for phase in range(3)
    for base in "ACGT"
    if base != codon[phase] and CODE[codon[:phase] + base + codon[phase + 1 :]] != "*"
) / len(SENSE)

Records = dict[str, str]


def random_dna(rng: random.Random, length: int) -> str:
    return "".join(rng.choices("ACGT", k=length))


def random_gene(rng: random.Random, codons: int) -> str:
    """The count includes the start codon and the stop codon."""
    return "ATG" + "".join(rng.choices(SENSE, k=codons - 2)) + "TAA"


def reverse_complement(bases: str) -> str:
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


def evolve(rng: random.Random, gene: str, ds: float, omega: float = 0.2) -> str:
    """A descendant with the same start and stop codons. Omega is at most 1."""
    codons = [gene[start : start + 3] for start in range(0, len(gene), 3)]
    for site in range(1, len(codons) - 1):
        time = 3 * ds / NEUTRAL_RATE
        while (time := time - rng.expovariate(3 * (KAPPA + 2))) > 0:
            old, phase = codons[site], rng.randrange(3)
            base = rng.choice([*"ACGT".replace(old[phase], ""), *TRANSITION[old[phase]] * (KAPPA - 1)])
            new = old[:phase] + base + old[phase + 1 :]
            if CODE[new] == CODE[old] or (CODE[new] != "*" and rng.random() < omega):
                codons[site] = new
    return "".join(codons)


def edit(bases: str, position: int, lost: int, gained: str = "") -> str:
    """Replaces `lost` nucleotides from a position on. Positions count from 1."""
    return bases[: position - 1] + gained + bases[position - 1 + lost :]


def set_codon(gene: str, number: int, codon: str) -> str:
    return edit(gene, 3 * number - 2, 3, codon)


def pseudogene(rng: random.Random) -> Records:
    gene = random_gene(rng, 400)
    copy = evolve(rng, gene, 0.08, omega=1)
    return {"gene": gene, "pseudogene": edit(set_codon(copy, 250, "TGA"), 100, 2)}


def duplicated_genome(rng: random.Random) -> Records:
    genes: Records = {}
    for kind, count, ds in [("wgd", 45, 0.8), ("recent", 15, 0.1)]:
        for number in range(1, count + 1):
            ancestor = random_gene(rng, 200)
            genes |= {f"{kind}{number:02}{copy}": evolve(rng, ancestor, ds / 2) for copy in "ab"}
    return genes | {f"single{number:02}": random_gene(rng, 200) for number in range(1, 11)}


def orthologs(rng: random.Random) -> Records:
    """The tree is ((a, b), (c, d), (e, f)), and every branch has a dS of 0.15."""
    root = random_gene(rng, 300)
    genes: Records = {}
    for sisters in ["ab", "cd", "ef"]:
        ancestor = evolve(rng, root, 0.15)
        genes |= {f"species_{name}": evolve(rng, ancestor, 0.15) for name in sisters}
    genes["species_b"] = edit(genes["species_b"], 301, 1)
    for name in ["species_c", "species_d"]:
        genes[name] = edit(genes[name], 121, 9)
    genes["species_e"] = edit(genes["species_e"], 601, 120, "".join(rng.choices(SENSE, k=40)))
    return genes


def virus(rng: random.Random) -> tuple[Records, Records]:
    """The reference genes, and the genomes of five isolates."""
    genes = {"pol": set_codon(random_gene(rng, 250), 103, "AAA"), "env": random_gene(rng, 180)}
    genes["acc"] = set_codon(random_gene(rng, 90), 27, "CAA")
    changes: list[Records] = [
        {},
        {"pol": set_codon(genes["pol"], 103, "AAC")},
        {"acc": set_codon(genes["acc"], 27, "TAA")},
        {"env": edit(genes["env"], 205, 6), "acc": edit(genes["acc"], 130, 1)},
        {"env": edit(genes["env"], 151, 200, "N" * 200)},
    ]
    spacers = [random_dna(rng, 50) for _ in range(len(genes) + 1)]
    genomes = [spacers[0] + "".join(map(str.__add__, (genes | changed).values(), spacers[1:])) for changed in changes]
    return genes, {f"isolate{number}": genome for number, genome in enumerate(genomes, 1)}


def reads(rng: random.Random, gene: str) -> Records:
    """Five reads of 300 nt from a gene, and one read of random DNA."""
    parts = [gene[start : start + 300] for start in [0, 100, 200, 300, 400]]
    parts[1] = edit(parts[1], 150, 1)
    parts[2] = reverse_complement(parts[2])
    parts[3] = reverse_complement(edit(parts[3], 100, 0, "G"))
    return {f"read{number}": part for number, part in enumerate([*parts, random_dna(rng, 300)], 1)}


def with_introns(rng: random.Random, gene: str, positions: list[int]) -> str:
    for position in reversed(positions):
        intron = "GTAAGT" + random_dna(rng, rng.randrange(70, 110)) + "".join(rng.choices("CT", k=12)) + "CAG"
        gene = edit(gene, position, 0, intron)
    return gene


def assemblies(rng: random.Random) -> tuple[Records, dict[str, Records]]:
    """Eight reference genes, and three genomes that each also hold an old paralog of gene6."""
    references = {f"gene{number}": random_gene(rng, 180) for number in range(1, 9)}
    ancestors = references | {"paralog": evolve(rng, references["gene6"], 1.6)}
    introns = {"gene1": [182, 361], "gene2": [301], "gene4": [240], "gene7": [151, 392]}
    a, b, c = ({name: evolve(rng, gene, 0.15) for name, gene in ancestors.items()} for _ in range(3))
    a["gene3"] = edit(a["gene3"], 508, 1)
    b["gene2"] = edit(b["gene2"], 148, 1)
    b["gene5"] = edit(b["gene5"], 201, 150, "N" * 150)
    c["gene2"] = set_codon(c["gene2"], 70, "TAG")
    del b["gene4"], c["gene6"]

    genomes: dict[str, Records] = {}
    for species, genes in {"species_a": a, "species_b": b, "species_c": c}.items():
        contigs = {"contig1": "", "contig2": ""}
        for name, gene in genes.items():
            locus = with_introns(rng, gene, introns.get(name, []))
            locus = reverse_complement(locus) if name in ("gene4", "gene7") else locus
            contigs["contig2" if name == "paralog" else "contig1"] += random_dna(rng, 200) + locus
        genomes[species] = {name: bases + random_dna(rng, 200) for name, bases in contigs.items()}
    # The contig ends in the middle of gene8.
    genomes["species_c"]["contig1"] = genomes["species_c"]["contig1"][: -200 - 270]
    return references, genomes


def write_fasta(path: Path, records: Records) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w") as out:
        for name, bases in records.items():
            print(f">{name}", *(bases[start : start + 100] for start in range(0, len(bases), 100)), sep="\n", file=out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write, as in data/tutorial")
    folder: Path = parser.parse_args().folder
    for name, bases in pseudogene(random.Random(1)).items():
        write_fasta(folder / f"{name}.fa", {name: bases})
    write_fasta(folder / "cds.fa", duplicated_genome(random.Random(2)))
    write_fasta(folder / "orthologs.fa", orthologs(random.Random(3)))
    genes, isolates = virus(random.Random(4))
    write_fasta(folder / "virus_genes.fa", genes)
    write_fasta(folder / "isolates.fa", isolates)
    write_fasta(folder / "reads.fa", reads(random.Random(5), genes["pol"]))
    references, genomes = assemblies(random.Random(6))
    write_fasta(folder / "references.fa", references)
    for species, contigs in genomes.items():
        write_fasta(folder / "genomes" / f"{species}.fa", contigs)


if __name__ == "__main__":
    main()
