$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [input]
additionalProperties: false
properties:
  input:
    description: A folder of families, or one FASTA file
    type: string
  pattern:
    description: Which files of the folder are families, if not all with an extension of FASTA
    type: string
  shards:
    type: integer
    minimum: 1
    default: 8
  threads:
    description: For each shard
    type: integer
    minimum: 1
    default: 1
  format:
    enum: [tsv, frameshifts, jsonl, paf, fasta, protein, srspair, axt, paml, codon-fasta, text]
    default: tsv
  options:
    description: More options for fsepsa batch
    type: string
    default: ""
  results:
    description: The output folder
    type: string
    default: results
  fsepsa:
    description: The program
    type: string
    default: fsepsa
