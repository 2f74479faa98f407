#!/bin/bash
#SBATCH --nodes=4 --exclusive --mem=0 --no-kill --time=24:00:00
#SBATCH --requeue --open-mode=append --signal=B:USR1@120
# Usage: sbatch examples/slurm.sh STUDY.conf RUN_DIRECTORY [--estimator NAME=COMMAND] [--jar FILE]
# Needs changebound on the PATH, and a working directory that all nodes share.
set -uo pipefail

keys=$HOME/.changebound-keys
[ -d "$keys" ] || changebound keys "$keys" || exit
address=$(hostname):2552

# A requeued job resumes from the run directory.
changebound run "$1" --out "$2" --listen "$address" --keys "$keys" --workers 0 "${@:3}" &
run=$!

# If srun fails, no worker will come, and the run must not idle until the time limit.
(
  srun --ntasks-per-node=1 --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 \
    changebound worker --join "$address" --keys "$keys" --patience 300 "${@:3}" || kill -TERM "$run"
) &

# Slurm does not requeue a job at its time limit, so the job does, two minutes before.
trap 'kill -TERM "$run"; wait "$run"; scontrol requeue "$SLURM_JOB_ID"; exit' USR1
wait "$run"
