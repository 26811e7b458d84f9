"""`python run.py benchmark [NAME ...]` runs the named benchmarks, or all."""

import importlib
import sys
from pathlib import Path

HERE = Path(__file__).parent
MODULES = {path.stem: path.relative_to(HERE).with_suffix("").parts for path in HERE.rglob("[a-z]*.py")}
NAMES = sorted(set(MODULES) - {"common"})

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"no benchmark '{unknown.pop()}'; there are {', '.join(NAMES)}")
    for name in sys.argv[1:] or NAMES:
        print(f"\n{name}")
        importlib.import_module(".".join(("tests", "benchmarks", *MODULES[name]))).main()
