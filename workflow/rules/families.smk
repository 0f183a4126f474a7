# Which files are families or genomes, and the list of them that the shards read.

import hashlib
from pathlib import Path

DEFAULT_PATTERNS = ["*.f*a*", "*.ffn*", "*.cds*", "*.fq*", "*.mfa*"]
# Annotated files count only where a folder has no FASTA, which beside them has the same sequences.
ANNOTATED_PATTERNS = ["*.gb*", "*.genbank*", "*.embl*"]
INDEXES = (".fai", ".gzi")
# The default patterns match these too: proteins and backups.
NOT_CDS = (".faa", ".faa.gz", ".bak", "~")


def families(source: Path, pattern: str | None) -> list[Path]:
    if not source.is_dir():
        return [source]
    patterns = [pattern] if pattern else DEFAULT_PATTERNS
    left_out = INDEXES if pattern else INDEXES + NOT_CDS
    wants_hidden = Path(pattern or "").name.startswith(".")

    def matching(globs: list[str]) -> set[Path]:
        return {
            path
            for glob in globs
            for path in source.glob(glob)
            if path.is_file() and not path.name.endswith(left_out) and wants_hidden == path.name.startswith(".")
        }

    found = matching(patterns) or matching([] if pattern else ANNOTATED_PATTERNS)
    if not found:
        raise WorkflowError(f"no file in {source} matches {', '.join(patterns)}")
    others = [path for path in source.glob("[!.]*") if path not in found and not path.name.endswith(INDEXES)]
    if others and not pattern:
        logger.warning(f"passed over {len(others)} names in {source}, as {min(others).name}; see `pattern`")
    return sorted(found)


def has_braces(path: Path | str) -> bool:
    return "{" in str(path) or "}" in str(path)


def listing(paths: list[Path], references: list[str]) -> str:
    """Snakemake judges a small file by its bytes, so they must change when any input does."""
    digest = hashlib.sha256()
    for path in [*paths, *references]:
        with open(path, "rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return f"# {digest.hexdigest()}\n" + "".join(f"{path}\n" for path in paths)
