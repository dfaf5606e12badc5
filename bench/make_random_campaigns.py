#!/usr/bin/env python3
"""Writes synthetic campaigns from all over what users bring: 100 MHz to 2 GHz, few positions, low signal, up to two faults.

    make_random_campaigns.py FOLDER FIRST_SEED COUNT

Each goes into FOLDER/random-SEED, unless it is there.
"""
import sys
from pathlib import Path

import numpy as np

import make_campaign


def flags_of(seed):
    rng = np.random.default_rng(seed)
    width, start = rng.choice([0.1, 0.2, 0.5, 1, 2]) * 1e9, rng.choice([2.4, 3, 5.2, 26]) * 1e9
    decay = rng.choice([15, 30, 50, 80])
    points = max(101, int(width * 1e-9 * decay * rng.choice([6, 12, 20])) + 1)
    faults = [f"--echo-db {rng.integers(-28, -14)} --echo-ns {rng.integers(35, 80)}",
              f"--gate-ns {int(decay * rng.uniform(2, 6)) + 30}", f"--join-deg {rng.integers(25, 120)}",
              f"--bursts {rng.uniform(0.1, 0.4):.2f}", f"--blockage-db {rng.integers(10, 30)}"]
    return (f"--seed {seed} --imperfect --transmitters 2 --rays 300 --grid {rng.choice([2, 3, 5])} "
            f"--start-hz {start:g} --stop-hz {start + width:g} --points {min(points, 1601)} "
            f"--reverberation-ns {decay} --noise-db {rng.choice([-70, -60, -48])} "
            + " ".join(rng.choice(faults, rng.choice([0, 0, 1, 2]), replace=False)))


if __name__ == "__main__":
    folder, first, count = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    for seed in range(first, first + count):
        root = folder / f"random-{seed}"
        if not (root / "truth.json").exists():
            sys.argv[1:] = [str(root), *flags_of(seed).split()]
            make_campaign.main()
