"""How long an irreducible subset takes for each infeasible model, reading included.

python benchmarks/explain.py FOLDER
"""

import sys
import time
import warnings
from pathlib import Path

from exactlp import InputWarning, TimeLimitError
from exactlp.analysis.explain import explain

LIMIT = 60


def main(folder):
    warnings.simplefilter("ignore", InputWarning)
    paths, seconds = sorted(Path(folder).glob("*.mps*")), []
    for path in paths:
        started = time.process_time()
        try:
            found = explain(path, time_limit=LIMIT)
        except TimeLimitError as error:
            found = error
        spent = time.process_time() - started
        if getattr(found, "irreducible", False):
            seconds.append(spent)
        print(f"{path.name:18} {spent:6.2f} s of CPU  {found!r}", flush=True)
    print(f"irreducible within {LIMIT} s: {len(seconds)} of {len(paths)}")
    print(f"CPU: {sum(seconds):.1f} s in all, {max(seconds, default=0):.1f} s at most")


if __name__ == "__main__":
    main(sys.argv[1])
