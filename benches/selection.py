#!/usr/bin/env python3
"""How often codeml finds positive selection in families that have none, with a wrong exon and with `msa --mask`.

Five genes of 200 codons evolve along one tree, and no change of amino acid is favoured. In one, 10 to 50 codons are
replaced by unrelated ones. The branch-site test is run on that gene's branch, with branch lengths from the
one-ratio model. It needs PAML.
"""

import argparse
import os
import random
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import Record, fasta, fsepsa, print_table
from simulation import SENSE, diverge

CODONS = 200
TREE = "((a, b), (c, d), e);\n"
# Chi-squared with one degree of freedom, at 5%.
SIGNIFICANT = 3.84
CONTROL = """seqfile = family.phy
treefile = tree
outfile = out
seqtype = 1
CodonFreq = 1
fix_kappa = 1
kappa = 4
Small_Diff = 1e-6
cleandata = 0
"""
ONE_RATIO = "model = 0\nNSsites = 0\n"
BRANCH_SITE = "model = 2\nNSsites = 2\nfix_blength = 2\n"


def simulate(rng: random.Random) -> tuple[list[Record], list[Record]]:
    """A family, and the same with a wrong exon in its first gene."""
    root, identity = rng.choices(SENSE, k=CODONS), rng.uniform(0.9, 0.97)
    parents = [diverge(rng, root, identity) for _ in range(2)]
    genes = [diverge(rng, parent, identity) for parent in [parents[0], parents[0], parents[1], parents[1], root]]
    size = rng.randint(10, 50)
    start = rng.randrange(CODONS - size)
    wrong = genes[0][:start] + rng.choices(SENSE, k=size) + genes[0][start + size :]

    def named(family: list[list[str]]) -> list[Record]:
        return [(name, "".join(codons)) for name, codons in zip("abcde", family, strict=True)]

    return named(genes), named([wrong, *genes[1:]])


def codeml(folder: Path, tree: str, model: str) -> tuple[float, str]:
    """The log likelihood, and the tree with its branch lengths."""
    (folder / "tree").write_text(tree)
    (folder / "codeml.ctl").write_text(CONTROL + model)
    subprocess.run(["codeml"], cwd=folder, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL, check=True)
    out = (folder / "out").read_text()
    return float(re.findall(r"lnL\(.*\): *(\S+)", out)[0]), re.findall(r"\(\(a: .*;", out)[0]


def finds_selection(family: list[Record], options: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "family.phy").write_text(fsepsa("msa", "-", "--format", "paml", *options, stdin=fasta(family)))
        tree = re.sub(r"(a: [\d.]+)", r"\1 #1", codeml(folder, TREE, ONE_RATIO)[1])
        omegas = ["fix_omega = 1\nomega = 1\n", "fix_omega = 0\nomega = 2\n"]
        null, free = (codeml(folder, tree, BRANCH_SITE + omega)[0] for omega in omegas)
    return 2 * (free - null) > SIGNIFICANT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", type=int, default=30)
    rng = random.Random(1)
    clean, wrong = zip(*(simulate(rng) for _ in range(parser.parse_args().families)), strict=True)
    cases = [("none", clean, []), ("a wrong exon", wrong, []), ("a wrong exon, with --mask", wrong, ["--mask"])]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = [
            (name, len(families), sum(pool.map(finds_selection, families, [options] * len(families))))
            for name, families, options in cases
        ]
    print_table("Positive selection that is not there", ["Fault", "Families", "Significant at 5%"], rows)


if __name__ == "__main__":
    main()
