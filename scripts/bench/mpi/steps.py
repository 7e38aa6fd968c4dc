"""The runs of steps.js in PETSc, with its default orthogonalization. Needs Debian's python3-petsc4py-real."""

import glob
import json
import os
import statistics
import sys
import time

for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(name, None)
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
os.environ["PETSC_DIR"] = glob.glob("/usr/lib/petscdir/petsc*/*-real")[0]
sys.path.insert(0, os.environ["PETSC_DIR"] + "/lib/python3/dist-packages")

import numpy as np  # noqa: E402
from petsc4py import PETSc  # noqa: E402

WORLD = PETSc.COMM_WORLD


def poisson(side: int, variation: float) -> PETSc.Mat:
    n = side * side
    rows = np.arange(WORLD.rank * n // WORLD.size, (WORLD.rank + 1) * n // WORLD.size)
    x, y = rows % side, rows // side
    inside = np.stack([y > 0, x > 0, x >= 0, x < side - 1, y < side - 1], axis=1)
    columns = rows[:, None] + [-side, -1, 0, 1, side]
    values = np.outer(1 + variation * (rows % 97) / 97, [-1, -1, 4, -1, -1])
    pointers = np.concatenate([[0], inside.sum(axis=1).cumsum()])
    csr = (pointers.astype(PETSc.IntType), columns[inside].astype(PETSc.IntType), values[inside])
    return PETSc.Mat().createAIJ(size=((rows.size, n), (rows.size, n)), csr=csr)


def microseconds_in_a_step(matrix: PETSc.Mat, steps: int) -> float:
    x, b = matrix.createVecs()
    b.set(1)
    solver = PETSc.KSP().create()
    solver.setOperators(matrix)
    solver.setType("gmres")
    solver.getPC().setType("none")

    def time_of(count: int) -> float:
        solver.setTolerances(rtol=0, atol=0, max_it=count)
        WORLD.barrier()
        start = time.perf_counter()
        solver.solve(b, x)
        assert solver.getIterationNumber() == count
        return time.perf_counter() - start

    time_of(steps)
    return statistics.median(1e6 * (time_of(30 + steps) - time_of(30)) / steps for _ in range(3))


times = {
    f"n = {side * side}, {'varying' if variation else 'constant'} rows": microseconds_in_a_step(
        poisson(side, variation), steps
    )
    for side, steps in ((316, 300), (1000, 60))
    for variation in (0, 0.5)
}
if WORLD.rank == 0:
    print(json.dumps(times))
