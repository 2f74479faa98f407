"""Puts the change before the largest count, and gives up as its options say."""

import json
import sys

for line in sys.stdin:
    series = json.loads(line)
    counts, every = series["counts"], series["options"].get("fails", 0)
    answer = {"changes": [max(1, counts.index(max(counts)))]}
    if every and series["seed"] % every == 0:
        answer = {"failed": f"no luck with {series['seed']}"}
    print(json.dumps(answer), flush=True)
