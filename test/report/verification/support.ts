/** Made-up reports, for values that no small real problem gives. */
import { DOMParser } from 'linkedom';

const log = (value) => (value ? Math.log10(value) : null);

/** Each step is `{ fom, gmres, mpe?, rre?, gap? }`; MPE and RRE default to FOM and GMRES. */
export function reportOf(steps, more = {}) {
  const full = steps.map(({ fom, gmres, mpe = fom, rre = gmres, gap = 1e-30 }, index) => ({
    k: index + 1,
    log10Condition: index / 2,
    residualNorms: { fom, gmres, mpe, rre },
    log10ResidualNorms: { fom: log(fom), gmres: log(gmres), mpe: log(mpe), rre: log(rre) },
    roundingBound: 1e-25,
    gaps: { fomMpe: fom === null && mpe === null ? null : gap, gmresRre: gap },
  }));
  const defects = full.map(({ gaps }) => gaps.gmresRre);
  const maxDefect = defects.length > 0 ? Math.max(...defects) : null;
  return {
    verdict: 'verified',
    reason: 'A reason.',
    verifiedThrough: steps.length,
    k0: null,
    precisionBits: 128,
    requiredBits: null,
    tolerance: 1e-12,
    scheme: { type: 'jacobi' },
    initial: { residualNorm: 1, log10ResidualNorm: 0 },
    steps: full,
    identities: [{ name: 'gmres-rre', statement: 'w = s', verdict: 'verified', maxDefect, defects }],
    ...more,
  };
}

export function runOf(report, more = {}) {
  const files = [{ role: 'matrix', name: 'A.mtx', sha256: 'ab'.repeat(32) }];
  return { name: 'A.mtx', facts: [], comments: [], files, report, doubles: null, ...more };
}

const wave = (k) => 10 ** (-k / 10 + Math.sin(k / 5) ** 2);
const long = (length) => Array.from({ length }, (_, k) => ({ fom: k === 50 ? null : wave(k), gmres: 10 ** (-k / 10) }));

export const AWKWARD_REPORTS = {
  'no step, as k0 = 0': reportOf([], { k0: 0, initial: { residualNorm: 0, log10ResidualNorm: null } }),
  'one exact step': reportOf([{ fom: 0, gmres: 0, gap: 0 }], { k0: 1 }),
  'no FOM iterate at all': reportOf(Array(5).fill({ fom: null, gmres: 1, gap: 0 })),
  'an iterate on one side only': reportOf([
    { fom: null, mpe: 3, gmres: 1, gap: 1 },
    { fom: 2, mpe: null, gmres: 0.5, gap: 1 },
  ]),
  'the ends of the range of doubles': reportOf([
    { fom: 1e308, gmres: 1e-300, gap: 5e-324 },
    { fom: 5e-324, gmres: 5e-324, gap: 1e-300 },
  ]),
  '120 steps': reportOf(long(120)),
  '600 steps': reportOf(long(600)),
};

export const select = (text, selector, type = 'image/svg+xml') => [
  ...new DOMParser().parseFromString(text, type).querySelectorAll(selector),
];

export const textsOf = (text, selector, type) => select(text, selector, type).map((node) => node.textContent);
