import json
import sys

for line in sys.stdin:
    request = json.loads(line)
    seed, options = request["seed"], request["options"]
    rates = [options["scale"] * (4 if t < options["width"] else 1) for t in range(12)]
    counts = [(seed >> 2 * t) % 4 + rate for t, rate in enumerate(rates)]
    print(json.dumps({"counts": counts, "changes": [options["width"]], "rates": rates}), flush=True)
