# The two ways to join the shards' results.

import shutil


def join_rows(parts: list[str], merged: str, header_lines: int) -> None:
    with open(merged, "wb") as out:
        for index, path in enumerate(parts):
            with open(path, "rb") as part:
                for _ in range(header_lines if index else 0):
                    part.readline()
                shutil.copyfileobj(part, out)


def join_columns(parts: list[str], merged: str) -> None:
    """Each shard of a matrix has all genes, and the columns of its own genomes."""
    genes: list[bytes] = []
    columns = []
    for path in parts:
        with open(path, "rb") as part:
            rows = [line.rstrip(b"\n").partition(b"\t") for line in part]
        if columns and genes != [row[0] for row in rows]:
            raise WorkflowError("the shards of the matrix have different genes; leave --keep out of the options")
        genes = [row[0] for row in rows]
        columns.append([tab + cells for _, tab, cells in rows])
    with open(merged, "wb") as out:
        out.writelines(b"".join(cells) + b"\n" for cells in zip(genes, *columns))
