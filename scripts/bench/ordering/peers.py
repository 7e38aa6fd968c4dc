"""peers.py FOLDER: the fill and the processor time of AMD and of METIS on the pattern of a saved system, as JSON."""

import ctypes
import ctypes.util
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.sparse as sp

cholmod = ctypes.CDLL(ctypes.util.find_library("cholmod"))
# CHOLMOD's settings and workspace, left at their defaults.
common = ctypes.create_string_buffer(1 << 14)
cholmod.cholmod_start(common)
NO_SUBSET = (None, ctypes.c_size_t(0))
GIVEN_ORDER = 1


class Pattern(ctypes.Structure):
    """A cholmod_sparse."""

    _fields_ = [
        *[(name, ctypes.c_size_t) for name in ("nrow", "ncol", "nzmax")],
        *[(name, ctypes.c_void_p) for name in ("p", "i", "nz", "x", "z")],
        *[(name, ctypes.c_int) for name in ("stype", "itype", "xtype", "dtype", "sorted", "packed")],
    ]


def measure(upper: sp.csc_matrix, order: Callable[..., int], *options: int) -> dict[str, float]:
    """Orders, then finds the tree and the column counts, as `orderForFactorization` does."""
    n = upper.shape[0]
    pattern = Pattern(n, n, upper.nnz, upper.indptr.ctypes.data, upper.indices.ctypes.data, stype=1, sorted=1, packed=1)
    arrays = [np.zeros(n, np.int32) for _ in range(6)]
    permutation, *results = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
    start = time.process_time()
    if not order(ctypes.byref(pattern), *NO_SUBSET, *options, permutation, common):
        raise RuntimeError("CHOLMOD could not order the matrix.")
    cholmod.cholmod_analyze_ordering(ctypes.byref(pattern), GIVEN_ORDER, permutation, *NO_SUBSET, *results, common)
    seconds = time.process_time() - start
    counts = arrays[3].astype(float)
    return {"seconds": seconds, "entries": counts.sum(), "flops": counts @ counts}


pointers, indices = (np.fromfile(Path(sys.argv[1]) / name, dtype=np.int32) for name in ("pointers", "indices"))
ones = sp.csr_matrix((np.ones(indices.size), indices, pointers), (pointers.size - 1,) * 2)
triangle = sp.triu(ones + ones.T, format="csc")
print(json.dumps([measure(triangle, cholmod.cholmod_amd), measure(triangle, cholmod.cholmod_metis, 0)]))
