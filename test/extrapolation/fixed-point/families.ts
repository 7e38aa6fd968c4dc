/** Seeded families of maps. Each member is { f, x0 }, drawn from `number`, which is uniform in (-1, 1). */
import { bratu, hEquation, poissonMixture } from './problems.js';

export const list = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
const total = (terms) => terms.reduce((sum, term) => sum + term, 0);
const product = (rows, x) => rows.map((row) => total(row.map((entry, j) => entry * x[j])));
const between = (number, low, high) => low + ((high - low) * (number() + 1)) / 2;
const whole = (number, low, high) => Math.floor(between(number, low, high + 1));
const logistic = (t) => 1 / (1 + Math.exp(-t));

/** n units that inhibit each other: p_i = σ(gain (i / (n - 1) - 1/2 - coupling Σ_{j≠i} p_j)). */
export const inhibition = (n, gain, coupling) => (p) =>
  p.map((own, i) => logistic(gain * (i / (n - 1) - 0.5 - coupling * (total(p) - own))));

/** Maps on which the plain iteration oscillates or diverges, as a rule. */
export const STIFF = {
  inhibition(number) {
    const n = whole(number, 3, 20);
    return { f: inhibition(n, between(number, 2, 8), between(number, 3, 12) / n), x0: list(n, () => 0.5) };
  },
  /** The mean-field equations of an antiferromagnet with random bonds. */
  meanField(number) {
    const [n, beta] = [whole(number, 4, 24), between(number, 2, 10)];
    const bonds = list(n, () => list(n, () => 1 + number()));
    const J = bonds.map((row, i) => row.map((bond, j) => (i === j ? 0 : -(bond + bonds[j][i]) / (2 * n))));
    const field = list(n, () => 0.5 * number());
    return { f: (m) => product(J, m).map((sum, i) => Math.tanh(beta * (sum + field[i]))), x0: list(n, () => 0.1) };
  },
  /** Occupations of sites in the Hartree potential of their own charge. */
  selfConsistentField(number) {
    const [n, U, beta] = [whole(number, 6, 30), between(number, 0.5, 3), between(number, 1, 5)];
    const V = list(n, (i) => list(n, (j) => U / (1 + Math.abs(i - j))));
    const levels = list(n, () => number() - 1);
    const f = (density) => product(V, density).map((potential, i) => logistic(-beta * (levels[i] + potential)));
    return { f, x0: list(n, () => 0.5) };
  },
};

/** Maps on which the plain iteration converges, often slowly. */
export const CONTRACTIVE = {
  mixture: (number) => ({
    f: poissonMixture.map,
    x0: [between(number, 0.1, 0.9), between(number, 2, 8), between(number, 0.2, 1.8)],
  }),
  hEquation(number) {
    const n = whole(number, 10, 40);
    return { f: hEquation(n, 1 - 10 ** between(number, -4, -1)), x0: list(n, () => 1) };
  },
  bratu(number) {
    const n = whole(number, 5, 30);
    return { f: bratu(n, between(number, 0.5, 3.3)), x0: list(n, () => 0) };
  },
  /** Personalized PageRank, in which the pages that page 0 cannot reach have the rank zero. */
  pageRank(number) {
    const [n, damping] = [whole(number, 20, 100), between(number, 0.8, 0.99)];
    const links = list(n, () => list(2, () => whole(number, 0, n - 1)));
    const f = (rank) => {
      const next = list(n, (page) => (page === 0 ? 1 - damping : 0));
      for (const [page, targets] of links.entries()) for (const to of targets) next[to] += (damping * rank[page]) / 2;
      return next;
    };
    return { f, x0: list(n, () => 1 / n) };
  },
  /** A third of the components tend to zero, though each depends on all the others. */
  coupledZeros(number) {
    const n = whole(number, 3, 20);
    const T = list(n, () => list(n, () => (1.1 * number()) / Math.sqrt(n + 3)));
    const limit = list(n, (i) => (i % 3 ? 2 + number() : 0));
    const f = (x) => {
      const errors = limit.map((value, i) => Math.tanh(x[i] - value));
      return product(T, errors).map((change, i) => limit[i] + change);
    };
    return { f, x0: list(n, () => 0) };
  },
};

/** The same map in other units: component i is multiplied by scales[i]. */
export const rescaled = ({ f, x0 }, scales) => ({
  f: (x) => f(x.map((entry, i) => entry / scales[i])).map((entry, i) => entry * scales[i]),
  x0: x0.map((entry, i) => entry * scales[i]),
});

/** The map with one more component, which comes last and tends to `huge` from zero. */
export const besideHuge = ({ f, x0 }, huge) => ({
  f: (x) => [...f(x.slice(0, -1)), huge + 0.25 * (x.at(-1) - huge)],
  x0: [...x0, 0],
});

/** The map with an error of up to `level` in each component. */
export const noisy = ({ f, x0 }, level, number) => ({ f: (x) => f(x).map((entry) => entry + level * number()), x0 });

/** A complex map, with the real one in the real parts and a contraction that depends on them in the imaginary parts. */
export const complexified = ({ f, x0 }) => ({
  f: ({ re, im }) => ({ re: f(re), im: im.map((entry, i) => 0.3 * entry + 0.1 * re[i]) }),
  x0: { re: x0, im: x0.map(() => 0) },
});
