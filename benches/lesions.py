#!/usr/bin/env python3
"""Plant one lesion in each of many real genes, and print how often `fsepsa scan` reports that one alone."""

import argparse
import random
from collections.abc import Callable, Iterator

from common import Record, add_corpus_argument, print_table, read_fasta
from planted import flanked
from scan import scan
from simulation import CODE, SENSE, diverge

STOPS = ["TAA", "TAG", "TGA"]
IDENTITIES = [100, 97, 85]
ROUNDS = 4
# In codons. A gap slides along a repeat, and an insertion past its duplicated target site.
TOLERANCE = 8

# The changed gene, and the kind and codon of its lesion if it has one.
Planted = tuple[str, tuple[str, int] | None]


def codons_of(bases: str) -> list[str]:
    return [bases[at : at + 3] for at in range(0, len(bases), 3)]


def noise(rng: random.Random, length: int) -> str:
    return "".join(rng.choices("ACGT", k=length))


def with_codon(gene: str, number: int, codon: str) -> str:
    return gene[: 3 * number - 3] + codon + gene[3 * number :]


def stop(rng: random.Random, gene: str, first: int, last: int) -> Planted:
    number = rng.randint(first, last)
    return with_codon(gene, number, rng.choice(STOPS)), ("stop", number)


def frameshift(rng: random.Random, gene: str, place: int) -> Planted:
    changed = rng.choice([gene[:place] + gene[place + 1 :], gene[:place] + noise(rng, 1) + gene[place:]])
    return changed, ("frameshift", place // 3 + 1)


def interruption(rng: random.Random, gene: str, place: int) -> Planted:
    element = noise(rng, round(300 * 33 ** rng.random()))
    return gene[:place] + element + gene[place - rng.choice([0, 4, 9]) :], ("interruption", place // 3 + 1)


def truncation(rng: random.Random, gene: str) -> Planted:
    place = rng.randrange(len(gene) // 3, len(gene) - 60)
    return gene[:place] + noise(rng, 3000), ("truncation", place // 3 + 1)


def replacement(rng: random.Random, gene: str) -> Planted:
    start, lost = 3 * rng.randrange(1, len(gene) // 3 - 5), 3 * rng.randint(2, 4)
    return gene[:start] + "".join(rng.choices(SENSE, k=rng.randint(2, 4))) + gene[start + lost :], None


def near_end(rng: random.Random, gene: str, nearest: int, furthest: int) -> int:
    distance = rng.randint(nearest, furthest)
    return rng.choice([distance, len(gene) - distance])


NO_STARTS = [codon for codon in SENSE if codon not in ("ATG", "CTG", "TTG")]
KINDS: dict[str, Callable[[random.Random, str], Planted]] = {
    "Nothing": lambda rng, gene: (gene + noise(rng, 3000), None),
    "2 to 4 codons replaced in frame": replacement,
    "A stop": lambda rng, gene: stop(rng, gene, 2, len(gene) // 3 - 1),
    "A stop at codon 2 to 4": lambda rng, gene: stop(rng, gene, 2, 4),
    "A stop 1 to 3 codons early": lambda rng, gene: stop(rng, gene, len(gene) // 3 - 3, len(gene) // 3 - 1),
    "A lost start": lambda rng, gene: (with_codon(gene, 1, rng.choice(NO_STARTS)), ("start_lost", 1)),
    "A lost stop": lambda rng, gene: (gene[:-3] + rng.choice(SENSE), ("stop_lost", len(gene) // 3)),
    "A frameshift": lambda rng, gene: frameshift(rng, gene, rng.randint(15, len(gene) - 15)),
    "A frameshift 6 to 15 nt from an end": lambda rng, gene: frameshift(rng, gene, near_end(rng, gene, 6, 15)),
    "An insertion of 0.3 to 10 kb": lambda rng, gene: interruption(rng, gene, rng.randint(15, len(gene) - 15)),
    "The same, 15 to 45 nt from an end": lambda rng, gene: interruption(rng, gene, near_end(rng, gene, 15, 45)),
    "A truncation": truncation,
}


def is_right(status: str, lesions: str, planted: tuple[str, int] | None) -> bool:
    if planted is None:
        return status == "intact"
    kind, _, codon = lesions.partition(":")
    return kind == planted[0] and codon.isdigit() and abs(int(codon) - planted[1]) <= TOLERANCE


def rows(rng: random.Random, genes: list[Record]) -> Iterator[list[object]]:
    copies = [
        [
            "ATG" + "".join(diverge(rng, codons_of(bases)[1:-1], identity / 100)) + bases[-3:]
            for _, bases in genes * ROUNDS
        ]
        for identity in IDENTITIES
    ]
    for name, plant in KINDS.items():
        shares = []
        for these in copies:
            planted = [plant(rng, copy) for copy in these]
            found = scan(genes, [flanked(rng, bases) for bases, _ in planted], "--lesions")
            both = zip(found, planted, strict=True)
            shares.append(sum(is_right(row["status"], row["lesions"], truth) for row, (_, truth) in both) / len(these))
        yield [name, *(f"{100 * share:.1f}%" for share in shares)]


def is_whole_gene(bases: str) -> bool:
    protein = "".join(CODE.get(codon, "*") for codon in codons_of(bases))
    return 300 < len(bases) < 2000 and bases[:3] == "ATG" and bases[-3:] in STOPS and "*" not in protein[:-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_argument(parser)
    parser.add_argument("--tuning", action="store_true", help="use the half of the genes that is for tuning")
    options = parser.parse_args()
    records = [(name, bases.upper()) for name, bases in read_fasta(options.corpus / "pairs/arabidopsis.fasta")[::2]]
    genes = [record for record in records if is_whole_gene(record[1])][int(not options.tuning) :: 2]
    header = ["Planted", *(f"{identity}% identity" for identity in IDENTITIES)]
    print_table(f"{ROUNDS} copies each of {len(genes)} genes", header, rows(random.Random(options.tuning), genes))


if __name__ == "__main__":
    main()
