"""Checks the CDS read from real annotations, for tests/cli/annotated.rs. Each returns how many it checked."""

import gzip
import io
import subprocess
import sys
import warnings
from pathlib import Path

from Bio import SeqIO


def text_of(path):
    return (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()


def genes(path, *options):
    """Each CDS by its id, as the first row of its alignment with a stub."""
    Path("stub.fa").write_text(">stub protein_id=stub\nATG\n")
    command = ["fsepsa", "align", path, "stub.fa", "-f", "fasta", "-q", *options]
    rows = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    return {row.id: row.seq.replace("-", "") for row in list(SeqIO.parse(io.StringIO(rows), "fasta"))[::2]}


def translations(folder):
    count = 0
    for path in sorted(path for path in folder.iterdir() if ".gb" in path.name or ".embl" in path.name):
        if path.name.startswith(("one_of", "MAL1")):
            continue
        entries = SeqIO.parse(io.StringIO(text_of(path)), "embl" if ".embl" in path.name else "genbank")
        features = [own.qualifiers for entry in entries for own in entry.features if own.type == "CDS"]
        features = [tags for tags in features if "pseudo" not in tags]
        for tags, (name, bases) in zip(features, genes(path).items(), strict=True):
            if "translation" not in tags or "RNA editing" in str(tags.get("exception")):
                continue
            protein = (bases + "N" * (-len(bases) % 3)).translate(table=tags.get("transl_table", [1])[0])
            expected = tags["translation"][0].replace("U", "*")
            assert protein[1 : len(expected)] == expected[1:] and len(protein) - len(expected) in (0, 1), name
            assert expected[0] in ("M", protein[0]), name
            count += 1
    return count


def gffread(folder):
    count = 0
    for table, genome in [
        ("augustus.hg38.gff", "augustus.hg38.fa.gz"),
        ("mouse_chr9.4M.gtf.gz", "mouse_chr9.4M.fa.gz"),
        ("Pf3D7_01_02_v3.gff.gz", None),
        ("bakta_NC_002127.1-region.gff3", None),
    ]:
        rows, _, sequences = text_of(folder / table).partition("##FASTA\n")
        Path(f"{table}.gff").write_text(rows)
        Path(f"{table}.fa").write_text(sequences or text_of(folder / genome))
        subprocess.run(["gffread", "-x", "cds.fa", "-g", f"{table}.fa", f"{table}.gff"], check=True)
        theirs = {record.id: record.seq.upper() for record in SeqIO.parse("cds.fa", "fasta")}
        ours = genes(folder / table, *(["--genome", folder / genome] if genome else []))
        assert ours == theirs, (
            table,
            [name for name in ours.keys() | theirs.keys() if ours.get(name) != theirs.get(name)],
        )
        count += len(ours)
    return count


def two_forms(folder):
    """The files are of different years, so only a protein's accession and version say that it is the same."""
    flat = folder / "NC_000913.gbk.gz"
    one, other = (genes(path, "--genome", flat, "--ids", "protein_id") for path in [flat, folder / "NC_000913.gff.gz"])
    shared = one.keys() & other.keys()
    assert all(one[name] == other[name] for name in shared), [name for name in shared if one[name] != other[name]]
    return len(shared)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    check = {function.__name__: function for function in [translations, gffread, two_forms]}[sys.argv[1]]
    print(check(Path(sys.argv[2])), "checked")
