# A multiple alignment for each family.


localrules:
    gather_alignments,


rule gather_alignments:
    """Put the shards' files in one folder."""
    input:
        parts=expand(PARTS / f"msa-{FORMAT}-{{index}}", index=range(1, SHARDS + 1)),
        families=RESULTS / "families.txt",
    output:
        directory(RESULTS / f"msa-{FORMAT}"),
    log:
        RESULTS / "logs" / f"gather.{FORMAT}.log",
    conda:
        "../envs/shell.yaml"
    shell:
        """
        mkdir {output:q}
        for part in {input.parts:q}; do cp -R "$part/." {output:q}; done 2>{log:q}
        """


rule msa_shard:
    """Align some of the families."""
    input:
        RESULTS / "families.txt",
    output:
        temp(directory(PARTS / f"msa-{FORMAT}-{{index}}")),
    log:
        RESULTS / "logs" / f"msa-{{index}}-of-{SHARDS}.{FORMAT}.log",
    conda:
        "../envs/shell.yaml"
    threads: config["threads"]
    params:
        fsepsa=config["fsepsa"],
        options=config["options"],
        shards=SHARDS,
        format=FORMAT,
    shell:
        """
        {params.fsepsa:q} msa --shard {wildcards.index}/{params.shards} --threads {threads} \
            --format {params.format} --output-dir {output:q} {params.options} --files-from {input:q} 2>{log:q}
        """
