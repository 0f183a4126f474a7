$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [input]
additionalProperties: false
properties:
  input:
    description: A folder of families or genomes, or one file
    type: string
  command:
    enum: [batch, msa, annotate]
    default: batch
  references:
    description: The reference genes, for annotate
    type: string
  pattern:
    description: Which files of the folder to take, if not all with an extension of FASTA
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
    description: By default tsv, and fasta for msa
    type: string
  options:
    description: More options for the command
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
