#!/usr/bin/env python3
"""How well `fsepsa scan` corrects the nifH reads against the references' CDS, and against their proteins."""

import argparse
import gzip
import tempfile
from pathlib import Path

import parasail
from common import add_corpus_argument, fasta, fsepsa, parse_fasta, print_table, read_fasta, table
from simulation import CODE

EDITS = parasail.matrix_create("ACDEFGHIKLMNPQRSTVWYX*", 0, -1)


def translated(bases: str) -> str:
    return "".join(CODE.get(bases[at : at + 3].upper(), "X") for at in range(0, len(bases) - 2, 3))


def figures(references: Path, reads: Path) -> list[list[object]]:
    """For all reads, and for the half that was not tuned on."""
    headers = [line[1:].split() for line in gzip.decompress(reads.read_bytes()).decode().split("\n") if ">" in line]
    truth = [(name, int(count.split("=")[1]), protein.split("=")[1]) for name, count, protein in headers]
    counts = {row["query"]: row["frameshifts"] for row in table("scan", references, reads)}
    proteins = dict(parse_fasta(fsepsa("scan", references, reads, "--format", "protein")))
    rows: list[list[object]] = []
    for label, some in [("all", truth), ("second half", truth[len(truth) // 2 :])]:
        edits = sum(-parasail.nw(proteins.get(name, "X"), protein, 1, 1, EDITS).score for name, _, protein in some)
        right = sum(counts[name] == str(count) for name, count, _ in some) / len(some)
        alarms = sum(counts[name] not in "0." for name, count, _ in some if count == 0)
        missed = sum(counts[name] in "0." for name, count, _ in some if count > 0)
        rows.append([label, f"{edits / sum(len(read[2]) for read in some):.4f}", f"{right:.3f}", alarms, missed])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_argument(parser)
    folder = parser.parse_args().corpus / "scan"
    genes, reads = folder / "nifh_references.fasta", folder / "nifh_reads.fasta.gz"
    with tempfile.NamedTemporaryFile("w") as file:
        print(fasta((name, translated(bases)) for name, bases in read_fasta(genes)), file=file, flush=True)
        kinds = [("CDS", genes), ("proteins", Path(file.name))]
        rows = [[kind, *row] for kind, references in kinds for row in figures(references, reads)]
    print_table("nifH reads", ["References", "Reads", "Protein error", "Counted right", "Alarms", "Missed"], rows)


if __name__ == "__main__":
    main()
