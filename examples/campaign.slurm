#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A campaign on a Slurm cluster. From the checkout, on a file system that all nodes share:
#
#     mpirun -np 2 ./coop-uwb --version    # once, to build with MPI
#     sbatch examples/campaign.slurm
#
# If the job runs out of time, submit it again: it goes on where it stopped.
#SBATCH --job-name=coop-uwb
#SBATCH --ntasks=64
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -euo pipefail

srun --mpi=pmix --kill-on-bad-exit ./coop-uwb run examples/office.toml \
    --sweep baseline=none,direct,rate-control,decode-forward \
    --runs 64 --precision 0.05 --out office-campaign
