# Needs snakemake-executor-plugin-slurm. Add slurm_partition and slurm_account below if your cluster wants them.
executor: slurm
jobs: 200
retries: 2
latency-wait: 60
rerun-incomplete: true
default-resources:
  mem_mb: 4000
  runtime: 240 # minutes
