"""PETSc or SciPy as a contender. Usage: peer.py FOLDER petsc|scipy. See contender.ts."""
import json
import os
import sys
from collections.abc import Callable

import numpy as np

folder, library = sys.argv[1:]
os.chdir(folder)
with open("task.json") as file:
    task = json.load(file)


def load_vector(name: str) -> np.ndarray:
    re = np.fromfile(f"{name}.re")
    return re + 1j * np.fromfile(f"{name}.im") if task["isComplex"] else re


n, steps, restart = task["n"], task["steps"], task["restart"]
pointers, columns = np.fromfile("pointers", np.int32), np.fromfile("columns", np.int32)
values, b = load_vector("values"), load_vector("b")


def scipy_solver() -> Callable[[], np.ndarray]:
    from scipy.sparse import csr_array, linalg

    matrix = csr_array((values, columns, pointers), shape=(n, n))
    if task["method"] == "cg":
        return lambda: linalg.cg(matrix, b, rtol=0, maxiter=steps)[0]
    return lambda: linalg.gmres(matrix, b, rtol=0, restart=restart, maxiter=steps // restart)[0]


def petsc_solver() -> Callable[[], np.ndarray]:
    from petsc4py import PETSc

    matrix = PETSc.Mat().createAIJ((n, n), csr=(pointers, columns, values))
    right_side = PETSc.Vec().createWithArray(b)
    x = right_side.duplicate()
    ksp = PETSc.KSP().create()
    ksp.setOperators(matrix)
    ksp.setType(task["method"])
    ksp.setTolerances(rtol=0, atol=0, max_it=steps)
    ksp.getPC().setType({"none": "none", "jacobi": "jacobi", "ilu0": "ilu"}[task["preconditioner"]])
    if task["method"] == "gmres":
        ksp.setGMRESRestart(restart)
        if task["preconditioner"] != "none":
            ksp.setPCSide(getattr(PETSc.PC.Side, task["side"].upper()))

    def solve() -> np.ndarray:
        # Work vectors are kept from run to run, but a preconditioner's numbers are computed each time.
        if task["preconditioner"] != "none":
            matrix.assemble()
        ksp.solve(right_side, x)
        return x.array

    return solve


solve = scipy_solver() if library == "scipy" else petsc_solver()
while request := os.read(0, 1):
    if request == b"s":
        solution = solve()
    if request == b"x":
        solution.real.copy().tofile("x.re")
        solution.imag.copy().tofile("x.im")
    os.write(1, b".")
