"""A loop over scipy.spatial.ConvexHull. Usage: scipy_loop.py FILE N"""

import resource
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull, QhullError


def count_layers(points: NDArray[np.float64]) -> int:
    layers = 0
    while len(points):
        layers += 1
        try:
            points = np.delete(points, ConvexHull(points).vertices, axis=0)
        except QhullError:  # Too few points, or too flat.
            break
    return layers


def peak_bytes() -> int:
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main() -> None:
    sets = np.fromfile(sys.argv[1]).reshape(-1, int(sys.argv[2]), 2)
    before, start = peak_bytes(), time.perf_counter()
    layers = sum(count_layers(points) for points in sets)
    print((time.perf_counter() - start) / len(sets), layers, peak_bytes() - before)


if __name__ == "__main__":
    main()
