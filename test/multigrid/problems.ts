/** Small matrices of the kinds that multigrid must serve. */
import { mapEntries, matrixOf } from '../preconditioners/support.js';
import { randomSource } from '../support/plain.js';

/** The Laplacian of weighted links [i, j, weight], with `ground(i)` added to the diagonal. */
export function laplacian(n, links, ground = () => 0) {
  const entries = Array.from({ length: n }, (_, i) => [i, i, ground(i)]);
  for (const [i, j, weight] of links) entries.push([i, i, weight], [j, j, weight], [i, j, -weight], [j, i, -weight]);
  return matrixOf(n, entries);
}

/** Unknown `size y + x`. `conductance(x, y, isVertical)` gives each link, and the column x = 0 may be grounded. */
export function grid(size, conductance = () => 1, ground = 1) {
  const links = [];
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      if (x + 1 < size) links.push([size * y + x, size * y + x + 1, conductance(x, y, false)]);
      if (y + 1 < size) links.push([size * y + x, size * y + x + size, conductance(x, y, true)]);
    }
  }
  return laplacian(size * size, links, (i) => (i % size === 0 ? ground : 0));
}

/** Bilinear elements on cells that are `aspect` times as long as they are high, held all round. */
export function stretchedCells(columns, rows, aspect) {
  const [stiffness, mass] = [(step) => (step ? -1 : 2), (step) => (step ? 1 : 4)];
  const entries = [];
  for (let i = 0; i < columns * rows; i++) {
    for (let k = 0; k < 9; k++) {
      const [dx, dy] = [(k % 3) - 1, Math.floor(k / 3) - 1];
      const [x, y] = [(i % columns) + dx, Math.floor(i / columns) + dy];
      if (x < 0 || x >= columns || y < 0 || y >= rows) continue;
      entries.push([i, columns * y + x, (stiffness(dx) * mass(dy)) / aspect + aspect * mass(dx) * stiffness(dy)]);
    }
  }
  return matrixOf(columns * rows, entries);
}

/** Each node is linked to three earlier ones, the first of which become hubs. */
export function hubs(n, ground = (i) => (i === 0 ? 1 : 0)) {
  const { number } = randomSource(3);
  const links = [];
  for (let i = 1; i < n; i++) {
    for (let k = 0; k < 3; k++) links.push([i, Math.floor(i * number() ** 2), 10 ** (2 * number())]);
  }
  return laplacian(n, links, ground);
}

/** A plane lattice of springs with diagonals, held at one end, and its three rigid motions. */
export function truss(length, height, origin = 0, support = 1) {
  const { number } = randomSource(5);
  const points = Array.from({ length: length * height }, (_, i) => [Math.floor(i / height), i % height]);
  const entries = points.flatMap(([x], i) => [0, 1].map((d) => [2 * i + d, 2 * i + d, x === 0 ? support : 0]));
  for (const [i, [x, y]] of points.entries()) {
    for (const step of [
      [0, 1],
      [1, -1],
      [1, 0],
      [1, 1],
    ]) {
      if (x + step[0] >= length || y + step[1] < 0 || y + step[1] >= height) continue;
      const [j, stiffness] = [i + height * step[0] + step[1], 2 + number()];
      const terms = [0, 1].flatMap((d) => [
        [2 * i + d, step[d]],
        [2 * j + d, -step[d]],
      ]);
      for (const [p, a] of terms) for (const [q, b] of terms) if (a * b !== 0) entries.push([p, q, stiffness * a * b]);
    }
  }
  const motions = [() => [1, 0], () => [0, 1], ([x, y]) => [-y - origin, x + origin]];
  return { A: matrixOf(2 * points.length, entries), rigidMotions: motions.map((motion) => points.flatMap(motion)) };
}

/**
 * A building of beams and columns on fixed feet, with three displacements and three rotations at each joint.
 * `slenderness` is the length of a beam over the radius of gyration of its section, and `length` gives the units.
 */
export function frame(bays, storeys, slenderness = 40, length = 4) {
  const { number } = randomSource(13);
  const shape = [bays, bays, storeys];
  const strides = [bays * storeys, storeys, 1];
  const bending = (length / slenderness) ** 2;
  const entries = [];
  // The energy of a beam is a sum of squares, each of a combination of the unknowns at its ends.
  const addSquare = (stiffness, terms) => {
    const free = terms.filter(([unknown]) => unknown >= 0);
    for (const [p, a] of free) for (const [q, b] of free) entries.push([p, q, (stiffness / length) * a * b]);
  };
  for (let joint = 0; joint < bays * bays * storeys; joint++) {
    for (const axis of [0, 1, 2]) {
      const isFirst = Math.floor(joint / strides[axis]) % shape[axis] === 0;
      if (isFirst && axis < 2) continue;
      const [start, size] = [isFirst ? -1 : joint - strides[axis], 2 + number()];
      const ends = (d, a, b) => [
        [6 * start + d, a],
        [6 * joint + d, b],
      ];
      addSquare(size, ends(axis, -1, 1));
      addSquare((size * bending) / 10, ends(3 + axis, -1, 1));
      for (const turn of [1, 2]) {
        const [across, about, sign] = [(axis + turn) % 3, 3 + ((axis + 3 - turn) % 3), turn === 1 ? 1 : -1];
        addSquare(size * bending, ends(about, -1, 1));
        addSquare(3 * size * bending, [...ends(about, sign, sign), ...ends(across, 2 / length, -2 / length)]);
      }
    }
  }
  return matrixOf(6 * bays * bays * storeys, entries);
}

/** D* A D for random phases D, which is Hermitian if A is, and D* times the vector of ones. */
export function withPhases(A) {
  const angles = randomSource(7)
    .vector(A.rows)
    .map((value) => 3 * value);
  const turned = (i, j, a) => [i, j, a * Math.cos(angles[j] - angles[i]), a * Math.sin(angles[j] - angles[i])];
  return { A: mapEntries(A, turned, true), ones: { re: angles.map(Math.cos), im: angles.map((a) => -Math.sin(a)) } };
}

/** Row i times rowFactor(i), and column j times columnFactor(j). */
export const rescaled = (A, rowFactor, columnFactor = () => 1) =>
  mapEntries(A, (i, j, re, im) => [i, j, re * rowFactor(i) * columnFactor(j), im * rowFactor(i) * columnFactor(j)]);

/** Factors between 10^±decades. */
export function wildFactors(n, decades) {
  const exponents = randomSource(11).vector(n);
  return (i) => 10 ** (decades * exponents[i]);
}
