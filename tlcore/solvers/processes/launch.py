"""A worker's first lines. It takes the very package that its parent has, wherever that was found.

That folder must not go ahead on the path: as site-packages it may hold old backports of the standard library.
"""

import sys
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

if __name__ == "__main__":
    home = str(Path(__file__).parents[3])
    sys.path.append(home)
    spec = PathFinder.find_spec("tlcore", [home])
    assert spec
    assert spec.loader
    sys.modules["tlcore"] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules["tlcore"])
    import_module("tlcore.solvers.processes.child").main()
