#!/usr/bin/env python3
"""generate.py FOLDER [--seed N] [--scale S] [NAME...]: engineering systems, as NAME.mtx and NAME_b.mtx.

Needs scikit-fem and SciPy (conda-forge: scikit-fem, scipy). The seed moves the meshes and the materials;
the scale multiplies the number of unknowns. Each right-hand side is the problem's own load.
"""

import argparse
import pathlib
from collections.abc import Callable

import numpy as np
import scipy.io
import scipy.sparse as sp
import scipy.spatial
from skfem import (
    Basis,
    BilinearForm,
    Element,
    ElementHex1,
    ElementTetN0,
    ElementTetP1,
    ElementTetP2,
    ElementTriMorley,
    ElementTriP1,
    ElementTriP2,
    ElementVector,
    FacetBasis,
    LinearForm,
    Mesh,
    MeshHex,
    MeshTet,
    MeshTri,
    condense,
)
from skfem.helpers import curl, dd, ddot, div, dot, grad, mul
from skfem.models.elasticity import lame_parameters, linear_elasticity

System = tuple[sp.spmatrix, np.ndarray]
SYSTEMS: dict[str, Callable[[], System]] = {}


def system(f: Callable[[], System]) -> Callable[[], System]:
    SYSTEMS[f.__name__.replace("_", "-")] = f
    return f


def cells(count: int, dimension: int) -> int:
    return max(3, round(count * SCALE ** (1 / dimension)))


def axis(count: int, length: float = 1.0) -> np.ndarray:
    return np.linspace(0, length, count + 1)


def unit_load(basis: Basis) -> np.ndarray:
    return LinearForm(lambda v, w: 1.0 * v).assemble(basis)


def fixed(A: sp.spmatrix, b: np.ndarray, dofs: object) -> System:
    return condense(A.tocsr(), b, D=dofs, expand=False)


def scattered(count: int, dimension: int) -> np.ndarray:
    """A grid's points, each moved a little."""
    p = np.stack([g.ravel() for g in np.meshgrid(*[axis(count)] * dimension)])
    return p + (rng.random(p.shape) - 0.5) * 0.5 / count * ((p > 0) & (p < 1))


def triangles(count: int) -> Mesh:
    p = scattered(count, 2)
    return MeshTri(p, np.ascontiguousarray(scipy.spatial.Delaunay(p.T).simplices.T))


def tetrahedra(count: int) -> Mesh:
    mesh = MeshTet.init_tensor(*[axis(count)] * 3)
    return MeshTet(mesh.p + (rng.random(mesh.p.shape) - 0.5) * 0.3 / count * ((mesh.p > 0) & (mesh.p < 1)), mesh.t)


def grid_laplacian(count: int, dimension: int) -> System:
    A = line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(count, count))
    for _ in range(dimension - 1):
        A = sp.kronsum(A, line)
    return A, 1 + rng.random(A.shape[0])


@system
def poisson_2d() -> System:
    return grid_laplacian(cells(1000, 2), 2)


@system
def poisson_3d() -> System:
    return grid_laplacian(cells(100, 3), 3)


@system
def composite_2d() -> System:
    """Heat in patches whose conductivities span six decades."""
    basis, k = Basis(triangles(cells(500, 2)), ElementTriP1()), 10 ** rng.uniform(-3, 3, (16, 16))
    form = BilinearForm(
        lambda u, v, w: k[tuple((16 * w.x.mean(axis=2, keepdims=True)).astype(int))] * dot(grad(u), grad(v))
    )
    return fixed(form.assemble(basis), unit_load(basis), basis.get_dofs())


@system
def anisotropic_2d() -> System:
    basis, angle = Basis(triangles(cells(500, 2)), ElementTriP1()), rng.uniform(0.3, 0.7)

    def along(u: object) -> np.ndarray:
        return np.cos(angle) * grad(u)[0] + np.sin(angle) * grad(u)[1]

    form = BilinearForm(lambda u, v, w: along(u) * along(v) + 1e-3 * dot(grad(u), grad(v)))
    return fixed(form.assemble(basis), unit_load(basis), basis.get_dofs())


@system
def quadratic_3d() -> System:
    basis = Basis(tetrahedra(cells(28, 3)), ElementTetP2())
    return fixed(
        BilinearForm(lambda u, v, w: dot(grad(u), grad(v))).assemble(basis), unit_load(basis), basis.get_dofs()
    )


def cantilever(mesh: Mesh, element: Element, poisson_ratio: float) -> System:
    basis = Basis(mesh, ElementVector(element), intorder=3)
    A = linear_elasticity(*lame_parameters(2.1e11, poisson_ratio)).assemble(basis)
    return fixed(A, LinearForm(lambda v, w: -7.7e4 * v[1]).assemble(basis), basis.get_dofs(lambda x: x[0] == 0))


@system
def rubber_2d() -> System:
    return cantilever(triangles(cells(120, 2)), ElementTriP2(), rng.uniform(0.485, 0.495))


@system
def steel_3d() -> System:
    m = cells(18, 3)
    return cantilever(MeshHex.init_tensor(axis(4 * m, rng.uniform(4, 5)), axis(m), axis(m)), ElementHex1(), 0.3)


@system
def plate() -> System:
    """A clamped Kirchhoff plate."""
    basis = Basis(triangles(cells(100, 2)), ElementTriMorley())
    return fixed(BilinearForm(lambda u, v, w: ddot(dd(u), dd(v))).assemble(basis), unit_load(basis), basis.get_dofs())


@system
def frame() -> System:
    """A building of beams and columns under wind, with six unknowns at a joint."""
    shape = (cells(12, 3), cells(12, 3), cells(50, 3))
    joint, rows, columns, values = np.arange(np.prod(shape)).reshape(shape), [], [], []
    for direction in range(3):
        L, EA, EI, GJ = rng.uniform(3, 6), 2.1e9, 2.1e7, 1e5
        k, bar = np.zeros((12, 12)), np.array([[1, -1], [-1, 1]]) / L
        k[np.ix_([0, 6], [0, 6])], k[np.ix_([3, 9], [3, 9])] = EA * bar, GJ * bar
        for dofs, s in (([1, 5, 7, 11], L), ([2, 4, 8, 10], -L)):
            bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * np.outer(
                [1, s, 1, s], [1, s, 1, s]
            )
            k[np.ix_(dofs, dofs)] = EI / L**3 * bending
        turn = np.kron(np.eye(4), np.roll(np.eye(3), direction, axis=1))
        ends = np.stack([np.delete(joint, end, direction).ravel() for end in (-1, 0)], axis=1)
        dofs = (6 * ends[:, :, None] + np.arange(6)).reshape(-1, 12)
        rows.append(np.repeat(dofs, 12, axis=1).ravel())
        columns.append(np.tile(dofs, 12).ravel())
        values.append(np.outer(rng.uniform(0.5, 2, len(ends)), (turn.T @ k @ turn).ravel()).ravel())
    A = sp.coo_matrix((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))))
    return fixed(
        A, np.tile([1e3, 0, -1e4, 0, 0, 0], joint.size), (6 * joint[:, :, 0].reshape(-1, 1) + np.arange(6)).ravel()
    )


def swirl(x: np.ndarray) -> np.ndarray:
    return np.stack([np.sin(np.pi * x[0]) * np.cos(np.pi * x[1]), -np.cos(np.pi * x[0]) * np.sin(np.pi * x[1])])


def flow(mesh: Mesh, velocity: Element, pressure: Element, momentum: Callable) -> System:
    """Taylor-Hood elements, with one open side."""
    u = Basis(mesh, ElementVector(velocity), intorder=3)
    B = BilinearForm(lambda u, q, w: -div(u) * q).assemble(u, u.with_element(pressure))
    b = np.concatenate([LinearForm(lambda v, w: w.x[1] * v[0]).assemble(u), np.zeros(B.shape[0])])
    return fixed(
        sp.bmat([[BilinearForm(momentum).assemble(u), B.T], [B, None]]),
        b,
        u.get_dofs(mesh.facets_satisfying(lambda x: x[0] < 1, True)).all(),
    )


@system
def stokes_2d() -> System:
    return flow(triangles(cells(105, 2)), ElementTriP2(), ElementTriP1(), lambda u, v, w: ddot(grad(u), grad(v)))


@system
def stokes_3d() -> System:
    return flow(tetrahedra(cells(12, 3)), ElementTetP2(), ElementTetP1(), lambda u, v, w: ddot(grad(u), grad(v)))


@system
def oseen_2d() -> System:
    def momentum(u: object, v: object, w: object) -> np.ndarray:
        return 1e-3 * ddot(grad(u), grad(v)) + dot(mul(grad(u), swirl(w.x)), v)

    return flow(triangles(cells(105, 2)), ElementTriP2(), ElementTriP1(), momentum)


@system
def transport_2d() -> System:
    basis = Basis(triangles(cells(400, 2)), ElementTriP1())
    form = BilinearForm(lambda u, v, w: 3e-4 * dot(grad(u), grad(v)) + dot(swirl(w.x), grad(u)) * v)
    return fixed(form.assemble(basis), unit_load(basis), basis.get_dofs())


def waves(mesh: Mesh, element: Element, k: float) -> System:
    """Sound from a point source, with absorbing walls."""
    basis = Basis(mesh, element)
    A = BilinearForm(lambda u, v, w: dot(grad(u), grad(v)) - k * k * u * v).assemble(basis)
    A = A - 1j * k * BilinearForm(lambda u, v, w: u * v).assemble(FacetBasis(mesh, element))
    return A, np.eye(1, basis.N, basis.N // 3)[0] + 0j


@system
def acoustics_2d() -> System:
    return waves(triangles(m := cells(316, 2)), ElementTriP1(), 0.5 * m)


@system
def acoustics_3d() -> System:
    return waves(tetrahedra(m := cells(32, 3)), ElementTetP1(), 0.5 * m)


@system
def maxwell_3d() -> System:
    """Edge elements, at a frequency that makes the matrix indefinite."""
    basis = Basis(tetrahedra(cells(20, 3)), ElementTetN0())
    A = BilinearForm(lambda u, v, w: dot(curl(u), curl(v)) - 70 * dot(u, v)).assemble(basis)
    return fixed(A, LinearForm(lambda v, w: w.x[1] * v[0]).assemble(basis), basis.get_dofs())


@system
def network() -> System:
    """A grounded resistor network with hubs and no geometry, whose complete factors are dense."""
    n = cells(200_000, 1)
    i = np.repeat(np.arange(1, n), 4)
    W = sp.coo_matrix((10 ** rng.uniform(-2, 2, i.size), (i, (i * rng.random(i.size) ** 2).astype(int))), (n, n))
    W = W + W.T
    return (sp.diags(W.sum(axis=1).A1) - W).tocsr()[1:, 1:], rng.standard_normal(n - 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1)
    options = parser.parse_intermixed_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    for name in options.names or SYSTEMS:
        SCALE, rng = options.scale, np.random.default_rng(options.seed)
        A, b = SYSTEMS[name]()
        A = sp.csr_matrix(A)
        A.eliminate_zeros()
        scipy.io.mmwrite(options.folder / f"{name}.mtx", A, symmetry="general")
        scipy.io.mmwrite(options.folder / f"{name}_b.mtx", b[:, None], symmetry="general")
        print(f"{name}: {A.shape[0]} unknowns, {A.nnz} entries", flush=True)
