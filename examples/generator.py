"""A generator of series with one burst at a random place, for a study's scenarios."""

import json
import math
import random
import sys


def poisson(rate: float, stream: random.Random) -> int:
    count, product = 0, stream.random()
    while product > math.exp(-rate):
        count, product = count + 1, product * stream.random()
    return count


for line in sys.stdin:
    request = json.loads(line)
    stream, width = random.Random(request["seed"]), request["options"]["width"]
    start = stream.randrange(10, 90 - width)
    rates = [6 if start <= t < start + width else 2 for t in range(100)]
    counts = [poisson(rate, stream) for rate in rates]
    series = {"counts": counts, "changes": [start, start + width], "rates": rates}
    print(json.dumps(series), flush=True)
