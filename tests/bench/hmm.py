"""hmm.py HEIGHTS.npy MAX_ERROR: prints the vertices and the seconds that hmm needs."""

import sys
import time

try:
    import numpy
    from pydelatin import Delatin
except ImportError:
    sys.exit("bench: hmm is left out; it needs a python3 with `pip install pydelatin`")

heights = numpy.load(sys.argv[1])
start = time.perf_counter()
mesh = Delatin(heights, max_error=float(sys.argv[2]))
seconds = time.perf_counter() - start
print(len(mesh.vertices), seconds)
