"""SciPy's splu at its default settings, on a matrix that is already stored by columns."""

from scipy.sparse import csr_matrix
from scipy.sparse.linalg import splu
from solve_common import measure, read_system

pointers, indices, values, b = read_system()
A = csr_matrix((values, indices, pointers), shape=(len(b), len(b))).tocsc()
measure(lambda: (splu(A).solve(b), 1))
