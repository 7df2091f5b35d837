# Snakemake on a Slurm cluster (docs/cluster.md). Each rule states its own threads, memory and run time.
executor: slurm
jobs: 100
latency-wait: 60 # seconds for a node's files to show on a shared file system
keep-going: true # one failed job does not waste the others' places in the queue
