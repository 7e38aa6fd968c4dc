/**
 * Where each identity stands in A. Sidi, Adv. Comput. Math. 43 (2017) 151-170. Theorems and equations are numbered within
 * their sections. Theorem 4.2 carries the results of Theorem 4.1 over to FOM and GMRES.
 */
const SOURCES = /* @__PURE__ */ new Map([
  ['fom-mpe', 'Theorem 4.2, (4.7)'],
  ['gmres-rre', 'Theorem 4.2, (4.7)'],
  ['rre-stagnation', 'Theorem 3.1, (3.9)'],
  ['rre-norm-recurrence', 'Theorem 3.2, (3.19)'],
  ['rre-residual-recurrence', 'Theorem 3.2, (3.20)'],
  ['rre-iterate-recurrence', 'Theorem 3.2, (3.21)'],
  ['rre-decrease', 'Theorem 3.2, (3.22)'],
  ['rre-peak-plateau', '(3.29)'],
  ['rre-sum', '(3.30)'],
  ['mpe-galerkin', 'from (2.11)'],
  ['rre-minimality', 'from (2.15)'],
  ['mpe-residual-norm', 'Theorem 2.3, (2.32)'],
  ['rre-residual-norm', 'Theorem 2.3, (2.32)'],
  ['termination', 'Theorem 2.1, part 1'],
  ['mpe-residual-vector', 'Section 2.6'],
  ['rre-residual-vector', 'Section 2.6'],
  ['solution', 'Theorem 4.1, part 3'],
  ['gmres-stagnation', 'Theorem 4.1, part 1'],
  ['gmres-norm-recurrence', 'Theorem 4.1, (4.1)'],
  ['gmres-residual-recurrence', 'Theorem 4.1, (4.2)'],
  ['gmres-iterate-recurrence', 'Theorem 4.1, (4.3)'],
  ['gmres-decrease', 'Theorem 4.1, (4.4)'],
  ['gmres-peak-plateau', '(4.5)'],
  ['gmres-sum', '(4.6)'],
  ['fom-galerkin', 'Section 4.2'],
  ['gmres-minimality', 'Section 4.2'],
  ['anderson-gmres', 'Walker and Ni, 2011'],
  ['cg-mpe', '(4.7) with M = P'],
  ['minres-rre', '(4.7) with M = P'],
]);

export function sourceOf(identity: string): string | undefined {
  return SOURCES.get(identity);
}
