# Added to the slurm profile for the Slurm that cluster/slurm starts, which has no accounts and no queue.
slurm-no-account: true
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 2
seconds-between-status-checks: 1
