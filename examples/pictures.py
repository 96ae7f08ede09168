"""Draw the four pictures, into the folder that is the argument or else into this one.

`python examples/pictures.py docs/images` makes the pictures in the docs.
"""

# needs: matplotlib

import sys
from pathlib import Path

import exactlp
from exactlp import report
from exactlp.methods.problems import tone_problem

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
bakery = exactlp.read(Path(__file__).with_name("bakery.lp"))
cube = exactlp.Model([30, 24, 21, 18, 15, 13, 10, 8], upper=1, sense="max")
knapsack = exactlp.Model(
    [9, 7, 6, 4, 2, -2], [[2, 3, 5, 7, 9, 5]], 4, 4, 0, 1, sense="max", row_names=["weight"]
)

runs = {
    "region": exactlp.solve(bakery, method="affine-scaling", start=[8, 7], alpha="1/2"),
    "decrement": exactlp.solve(tone_problem("I"), method="karmarkar", alpha="1/4"),
    "gap": exactlp.solve(cube, method="tableau", rule="dantzig"),
    "newton": exactlp.solve(knapsack, method="lp-newton-box"),
}
for picture, result in runs.items():
    report.write_figure(report.plot(result, picture), folder / f"{picture}.png", dpi=100)
    print(f"{picture}.png: {result.method} gives {result!r}")
