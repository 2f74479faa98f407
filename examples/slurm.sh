#!/bin/bash
#SBATCH --nodes=4 --exclusive --time=24:00:00 --requeue
# Usage: sbatch examples/slurm.sh STUDY.conf RUN_DIRECTORY
# Needs changebound on the PATH, and a working directory that all nodes share.
set -euo pipefail

keys=$HOME/.changebound-keys
[ -d "$keys" ] || changebound keys "$keys"
address=$(hostname):2552

srun --ntasks-per-node=1 --cpu-bind=none changebound worker --join "$address" --keys "$keys" --patience 300 &
# A requeued job resumes from the run directory.
changebound run "$1" --out "$2" --listen "$address" --keys "$keys" --workers 0
wait
