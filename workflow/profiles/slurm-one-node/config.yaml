# The Slurm that cluster/slurm starts: it has no accounts, and its jobs start at once.
executor: slurm
jobs: 100
slurm-no-account: true
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 2
seconds-between-status-checks: 1
