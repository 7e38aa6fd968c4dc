"""SciPy's side of toolkit.ts: runs each task that is named on standard input, and prints its time."""

import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lsmr

side, steps = map(int, sys.argv[1:])
n = side * side

corners = np.arange(n, dtype=np.int32).reshape(side, side)[:-1, :-1].reshape(-1, 1, 1)
nodes = (corners + np.array([[0, 1, side + 1], [0, side + 1, side]], dtype=np.int32)).reshape(-1, 3)
rows, columns = np.repeat(nodes, 3, axis=1).ravel(), np.tile(nodes, 3).ravel()
entries = sparse.coo_matrix((np.where(rows == columns, 2.0, 1.0), (rows, columns)), shape=(n, n))
line = sparse.diags([-1.25, 2, -0.75], [-1, 0, 1], shape=(side, side))
K = sparse.kronsum(line, line, format="csr")
M = entries.tocsr()
tall = K[:, ::2]
b = 1.0 + np.arange(n) % 7

TASKS = {
    "add": lambda: K + 0.5 * M,
    "add, one pattern": lambda: M + 0.5 * M,
    "transpose": lambda: K.T.tocsr(),
    "matmul": lambda: K @ M,
    "MatrixBuilder": entries.tocsr,
    "fromTriplets": entries.tocsr,
    "lsmr, 1 step": lambda: lsmr(tall, b, atol=0, btol=0, conlim=0, maxiter=1)[0],
    "lsmr": lambda: lsmr(tall, b, atol=0, btol=0, conlim=0, maxiter=steps)[0],
}

for task in sys.stdin:
    start = time.perf_counter()
    result = TASKS[task.strip()]()
    milliseconds = 1000 * (time.perf_counter() - start)
    norm = np.linalg.norm(result @ b if sparse.issparse(result) else result)
    del result
    print(json.dumps({"milliseconds": milliseconds, "norm": norm}), flush=True)
