"""PETSc to a relative residual of 1e-8, under the options that follow the common arguments."""

import sys

import numpy as np
import petsc4py
from solve_common import measure, read_system

petsc4py.init(["petsc", *sys.argv[3:], *"-ksp_norm_type unpreconditioned -ksp_rtol 1e-8 -ksp_max_it 5000".split()])
from petsc4py import PETSc  # noqa: E402

pointers, indices, values, right_side = read_system()
A = PETSc.Mat().createAIJ(size=len(right_side), csr=(pointers, indices, values))
b = PETSc.Vec().createWithArray(right_side.astype(values.dtype))


def solve() -> tuple[np.ndarray, int]:
    x, ksp = b.duplicate(), PETSc.KSP().create()
    ksp.setOperators(A)
    ksp.setFromOptions()
    ksp.solve(b, x)
    return x.array, ksp.its


measure(solve)
