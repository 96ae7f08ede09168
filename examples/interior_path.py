"""Follow three methods across Imai's example, from the inside to the exact vertex."""

import exactlp
from exactlp.methods.problems import imai_example

model = imai_example()  # max x + y over y <= 2, x - y <= 2 and x, y >= 0

run = exactlp.steps(model, "affine-scaling", start={"x": 1, "y": 1})
for step in run:
    print(f"affine scaling at ({float(step.point['x']):.5f}, {float(step.point['y']):.5f})")
print("rounded to", run.result.x)

result = exactlp.solve(model, method="karmarkar", alpha="1/4")
kept = [step.details for step in result.trace if step.details.get("guaranteed")]
least = min(details["decrement"][0] for details in kept if details["decrement"])
print(f"Karmarkar: {result.info['iterations']} steps to {result.x}")
print(f"least decrement {float(least):.4f}, guarantee {float(kept[0]['delta'][0]):.4f}")

for step in exactlp.steps(model, "lp-newton-cone"):
    print("LP-Newton projects from the level", step.details["gamma"])
