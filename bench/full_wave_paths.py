#!/usr/bin/env python3
"""Prints the four strongest mirror paths from each transmitter to the grid of a box that was solved by FDTD, as JSON.

    full_wave_paths.py REFERENCE ROOM

The images and their gains are those of REFERENCE/trials/calibrate_box.py. They know nothing of the furniture.
"""
import importlib
import json
import sys

import numpy as np

STRONGEST, REFLECTIONS, METAL = 4, 5, (1, 1e7, 0.01)

reference, name = sys.argv[1:]
sys.path.insert(0, f"{reference}/trials")
data = np.load(f"{reference}/corpus/full-wave/{name}.npz")
room, sites = json.loads(str(data["room"])), data["sites"]
centre = data["places"][[place.startswith("grid/") for place in data["names"]]].mean(0)
trial = importlib.import_module("calibrate_box")
links = trial.Links(room["size"], sites, np.tile(centre, (len(sites), 1)), data["hz"], REFLECTIONS)
lines = links.lines(np.zeros(6))
lengths = np.linalg.norm(lines, axis=2)
powers = (abs(links.gains(np.array([side or METAL for side in room["sides"]], float))) ** 2).mean(2) / lengths ** 2
toward = -lines / lengths[..., None] * np.where(links.orders % 2 == 0, 1, -1)
print(json.dumps([[{"lengthM": lengths[t, p], "toward": toward[t, p].tolist()} for p in np.argsort(-own)[:STRONGEST]]
                  for t, own in enumerate(powers)]))
