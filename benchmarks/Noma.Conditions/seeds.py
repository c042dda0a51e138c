#!/usr/bin/python3
"""Runs air.py for the seeds from 1 up, in one process. Each recording goes to FOLDER/SEED.cf32, unless it is there."""
from pathlib import Path

import air
import numpy as np

parser = air.options()
for name in ("user1", "user2", "folder"):
    parser.add_argument(name, type=Path)
parser.add_argument("seeds", type=int)
o = parser.parse_args()
waves = [np.fromfile(path, "<c8") for path in (o.user1, o.user2)]
for seed in range(1, o.seeds + 1):
    if not (out := o.folder / f"{seed}.cf32").exists():
        air.receive(waves, o, np.random.default_rng(seed)).T.astype("<c8").tofile(out)
