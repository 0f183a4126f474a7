#!/usr/bin/env python3
"""Measure `fsepsa msa` against reference alignments, and on real families with and without planted faults.

docs/benchmarks/accuracy.md defines the measures.
"""

import argparse
import itertools
import random
import re
import tempfile
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path
from statistics import mean

from common import corpus, fasta, fsepsa, parse_fasta, print_table, read_fasta

REFERENCE_GROUPS = ["near", "mid", "far", "large", "structural", "hiv-pol"]
REAL_GROUPS = ["mammals", "plants", "squamates"]
# Faults are planted in the first 3,000 nt of a few members, which keeps the many trials short.
TRIAL_LENGTH = 3000

# Rows by their names, with or without gaps.
Family = dict[str, str]


def read_families(folder: Path) -> list[Family]:
    return [dict(read_fasta(path)) for path in sorted(folder.glob("*.fasta.gz"))]


def ungapped(family: Family) -> Family:
    return {name: re.sub("[^A-Z]", "", row.upper()) for name, row in family.items()}


def msa(family: Family, *options: object) -> Family:
    return dict(parse_fasta(fsepsa("msa", "-", *options, stdin=fasta(ungapped(family).items()))))


def columns(row: str) -> list[int]:
    return [column for column, letter in enumerate(row) if letter.isalpha()]


def placements(found: Family, truth: Family) -> list[tuple[int, int]]:
    """The true and the found column of each nucleotide. The truth does not vouch for its lower case."""
    return [
        both
        for name, row in truth.items()
        for both in zip(columns(row), columns(found[name]), strict=True)
        if row[both[0]].isupper()
    ]


def equal_pairs(keys: Iterable[Hashable]) -> int:
    return sum(count * (count - 1) // 2 for count in Counter(keys).values())


def pair_counts(places: list[tuple[int, int]]) -> list[int]:
    """The pairs of nucleotides that share a column in both alignments, in the true one, and in the found one."""
    return [equal_pairs(places), equal_pairs(true for true, _ in places), equal_pairs(own for _, own in places)]


def error(found: Family, truth: Family, given: Family) -> float:
    """1 - F1 over the pairs of nucleotides in one column, leaving out the pairs within the rows that were given."""
    everything, known = (pair_counts(placements(found, rows)) for rows in (truth, given))
    both, true, own = (x - y for x, y in zip(everything, known, strict=True))
    return 1 - 2 * both / (true + own)


def reference_figures(truth: Family) -> list[float]:
    """The error, the share out of frame, and the error of every fourth row when added and when aligned with all."""
    new = dict(list(truth.items())[3::4])
    old = {name: row for name, row in truth.items() if name not in new}
    with tempfile.NamedTemporaryFile("w") as file:
        print(fasta(old.items()), file=file, flush=True)
        added = msa(new, "--add", file.name)
    whole = msa(truth)
    out_of_frame = mean(true % 3 != own % 3 for true, own in placements(whole, truth))
    return [error(whole, truth, {}), out_of_frame, error(added, truth, old), error(whole, truth, old)]


def reference_rows() -> Iterator[list[object]]:
    for group in REFERENCE_GROUPS:
        figures = map(reference_figures, read_families(corpus() / "msa" / group))
        yield [group, *(f"{mean(column):.4f}" for column in zip(*figures, strict=True))]


def is_split(found: Family, published: Family) -> bool:
    """Whether under 85% of the published pairs are kept. A family without gaps was not published as aligned."""
    if published == ungapped(published):
        return False
    both, true, _ = pair_counts(placements(found, published))
    return both < 0.85 * true


def islands(row: str) -> int:
    """Stretches of one or two codons between two gaps of a codon or more."""
    inner_stretches = re.split("-{3,}", row)[1:-1]
    return sum(3 <= len(stretch) <= 6 and "-" not in stretch for stretch in inner_stretches)


def members(rng: random.Random, family: Family, count: int) -> Family:
    """Some members, the longest first."""
    chosen = rng.sample(list(ungapped(family).items()), min(count, len(family)))
    return {name: bases[:TRIAL_LENGTH] for name, bases in sorted(chosen, key=lambda record: -len(record[1]))}


def deletion_trial(rng: random.Random, family: Family) -> tuple[bool, bool]:
    """Deletes one base. Tells whether its row is broken within 30 nt, and whether another row is newly broken."""
    name = rng.choice(list(family))
    bases = family[name]
    lost = rng.randrange(len(bases) // 10, len(bases) * 9 // 10)
    before, after = msa(family), msa(family | {name: bases[:lost] + bases[lost + 1 :]})
    own = columns(after[name])
    is_found = "!" in after[name][own[max(0, lost - 30)] : own[min(len(own) - 1, lost + 30)]]
    return is_found, any("!" in after[other] and "!" not in before[other] for other in family.keys() - {name})


def mask_trial(rng: random.Random, family: Family, donor: str) -> Counter[str]:
    """Puts 10 to 50 codons of another gene in place of the first member's own, and counts bases under --mask."""
    name, bases = next(iter(family.items()))
    length = 3 * min(rng.randint(10, 50), len(bases) // 9, len(donor) // 3 - 1)
    start, source = rng.randrange(0, len(bases) - length, 3), rng.randrange(0, len(donor) - length, 3)
    masked = msa(family | {name: bases[:start] + donor[source:][:length] + bases[start + length :]}, "--mask")
    foreign = set(columns(masked[name])[start:][:length])
    counts: Counter[str] = Counter()
    for other, row in masked.items():
        for column in columns(row):
            if other == name and column in foreign:
                is_shared = any(masked[third][column].isupper() for third in masked.keys() - {name})
                counts.update(foreign=1, leaked=row[column].isupper() and is_shared)
            else:
                counts["own"] += 1
                counts["lost"] += row[column].islower()
    return counts


def real_figures(families: list[Family]) -> dict[str, object]:
    rng, aligned = random.Random(1), list(map(msa, families))
    both = list(zip(aligned, families, strict=True))
    widths = [max(map(len, found.values())) / max(map(len, ungapped(own).values())) for found, own in both]
    deletions = [deletion_trial(rng, members(rng, family, count)) for family in families for count in (2, 2, 2, 4, 12)]
    masks: Counter[str] = Counter()
    for other, family in itertools.pairwise([families[-1], *families]):
        masks.update(mask_trial(rng, members(rng, family, 12), max(ungapped(other).values(), key=len)))
    return {
        "Families": len(families),
        "Split families": sum(is_split(found, own) for found, own in both),
        "Islands in 100 rows": f"{100 * mean(islands(row) for found in aligned for row in found.values()):.0f}",
        "Width": f"{mean(widths):.2f}",
        "Planted deletions": len(deletions),
        "Deletions found": sum(is_found for is_found, _ in deletions),
        "Deletions blamed on another member": sum(is_blamed for _, is_blamed in deletions),
        "Foreign bases left unmasked": f"{masks['leaked'] / masks['foreign']:.1%}",
        "Other bases masked": f"{masks['lost'] / masks['own']:.1%}",
    }


def intact_rows() -> Iterator[list[object]]:
    for file in ("human_gorilla.fasta.gz", "arabidopsis.fasta"):
        genes = [bases for _, bases in read_fasta(corpus() / "pairs" / file)]
        pairs = [fasta([("a", a), ("b", b)]) for a, b in zip(genes[::2], genes[1::2], strict=True)]
        tables = (fsepsa("msa", "-", "--format", "frameshifts", stdin=pair) for pair in pairs)
        yield [file, len(pairs), sum(len(text.splitlines()) > 1 for text in tables)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["references", "real", "intact"])
    parser.add_argument("--groups", nargs="+", choices=REAL_GROUPS, default=REAL_GROUPS, help="of the real families")
    options = parser.parse_args()
    if options.part == "references":
        header = ["Group", "Error", "Out of frame", "Error of a quarter, added", "Error of a quarter, aligned with all"]
        print_table("Reference alignments", header, reference_rows())
    elif options.part == "real":
        groups = [real_figures(read_families(corpus() / "orthologs" / group)) for group in options.groups]
        rows = ([measure, *(figures[measure] for figures in groups)] for measure in groups[0])
        print_table("Real families", ["Measure", *options.groups], rows)
    else:
        print_table("Intact orthologs", ["File", "Pairs", "With a frameshift"], intact_rows())


if __name__ == "__main__":
    main()
