"""A generator of series with one burst at a random place, for a study's scenarios."""

import json
import random
import sys


def poisson(rate: float, stream: random.Random) -> int:
    count, waited = 0, stream.expovariate(1)
    while waited < rate:
        count, waited = count + 1, waited + stream.expovariate(1)
    return count


for line in sys.stdin:
    request = json.loads(line)
    stream, options = random.Random(request["seed"]), request["options"]
    width, scale = options["width"], options.get("scale", 1)
    start = stream.randrange(10, 90 - width)
    rates = [scale * (6 if start <= t < start + width else 2) for t in range(100)]
    counts = [poisson(rate, stream) for rate in rates]
    series = {"counts": counts, "changes": [start, start + width], "rates": rates}
    print(json.dumps(series), flush=True)
