#!/usr/bin/env python3
"""Times sites.py on a model. Prints the processor seconds of its events alone, and the mean sojourn.

    time_sites.py MODEL.json VEHICLES
"""
import json
import sys
import time
import numpy as np
import sites

model, count = json.load(open(sys.argv[1])), int(sys.argv[2])
arrivals = np.cumsum(np.random.default_rng(1).exponential(1 / model["arrivals"]["rate"], count)).tolist()
start = time.process_time()
vehicles, steps = sites.run(model, arrivals)
seconds = time.process_time() - start
print(json.dumps({"seconds": seconds, "meanSojourn": sites.figures(model, vehicles, steps)["time.sojourn.mean"]}))
