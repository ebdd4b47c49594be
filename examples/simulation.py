"""Simulates one project for each request on standard input, and replies with its length."""

import json
import random
import sys

for line in sys.stdin:
    request = json.loads(line)
    rng = random.Random(request["seed"])  # the same seed gives the same luck at every point
    design, order, build, train, launch = (mean * rng.lognormvariate(-0.08, 0.4) for mean in request["x"]["days"])
    length = design + max(order + train, build) + launch
    print(json.dumps({"value": length}), flush=True)
