"""Prints the number of entries in a peer's factors. The arguments are those of solve_petsc.py."""

import ctypes
import ctypes.util
import sys
from pathlib import Path

import numpy as np
import petsc4py

sys.path.insert(0, str(Path(__file__).parent.parent / "solve"))
from solve_common import read_system  # noqa: E402

MUMPS_ENTRIES, UMFPACK_L_ENTRIES, UMFPACK_U_ENTRIES = 29, 43, 44
pointers, indices, values, b = read_system()


def umfpack_entries() -> int:
    """PETSc does not pass this figure on. Like PETSc, this gives UMFPACK the rows of A as columns."""
    library = ctypes.CDLL(ctypes.util.find_library("umfpack"))
    is_complex = np.iscomplexobj(values)
    prefix = "umfpack_zi_" if is_complex else "umfpack_di_"
    matrix = [pointers.ctypes, indices.ctypes, values.ctypes, *([None] if is_complex else [])]
    symbolic, numeric, info = ctypes.c_void_p(), ctypes.c_void_p(), np.zeros(90)
    library[prefix + "symbolic"](len(b), len(b), *matrix, ctypes.byref(symbolic), None, None)
    library[prefix + "numeric"](*matrix, symbolic, ctypes.byref(numeric), None, info.ctypes)
    return int(info[UMFPACK_L_ENTRIES] + info[UMFPACK_U_ENTRIES]) - len(b)


def petsc_entries() -> int:
    petsc4py.init(["petsc", *sys.argv[3:]])
    from petsc4py import PETSc

    ksp = PETSc.KSP().create()
    ksp.setOperators(PETSc.Mat().createAIJ(size=len(b), csr=(pointers, indices, values)))
    ksp.setFromOptions()
    ksp.setUp()
    factors = ksp.pc.getFactorMatrix()
    return factors.getMumpsInfog(MUMPS_ENTRIES) if "mumps" in sys.argv else int(factors.getInfo()["nz_used"])


print(umfpack_entries() if "umfpack" in sys.argv else petsc_entries())
