/** The identities as the page typesets them, in the notation of mathml.ts. */

export type Theorem = readonly [name: string, title: string, formula: string];

/** The relations within a family, whose iterates are `x`, Galerkin method `G` and minimizing method `M`. */
function relations(x: string, G: string, M: string, [basis, images]: readonly [string, string]): Theorem[] {
  const [now, before, partner] = [`_k^${M}`, `_{k−1}^${M}`, `_k^${G}`];
  const [g, m] = [G.toLowerCase(), M.toLowerCase()];
  const square = (index: string) => `\\norm{r${index}}^2`;
  const recurrence = (symbol?: string) => {
    const terms = [now, before, partner].map((index) => `\\frac{${symbol ? symbol + index : 1}}{${square(index)}}`);
    return `${terms[0]} = ${terms[1]} + ${terms[2]}`;
  };
  return [
    [`${m}-stagnation`, 'Stagnation', `${x}${now} = ${x}${before} ⟺ ${x}${partner} " does not exist"`],
    [`${m}-norm-recurrence`, 'Recurrence of the norms', recurrence()],
    [`${m}-residual-recurrence`, 'Recurrence of the residuals', recurrence('r')],
    [`${m}-iterate-recurrence`, 'Recurrence of the iterates', recurrence(x)],
    [`${m}-decrease`, 'Strict decrease', `\\norm{r${now}} < \\norm{r${before}} " where " ${x}${partner} " exists"`],
    [
      `${m}-peak-plateau`,
      'Peaks and plateaus',
      `\\norm{r${partner}} = \\frac{\\norm{r${now}}}{(1 − ${square(now)} / ${square(before)})^{1/2}}`,
    ],
    [
      `${m}-sum`,
      `Sum over the ${G} iterates that exist`,
      `\\frac{1}{${square(now)}} = ∑_{i≤k} \\frac{1}{${square(`_i^${G}`)}}`,
    ],
    [`${g}-galerkin`, 'Galerkin condition', `⟨${basis}, r${partner}⟩ = 0 " for " j < k`],
    [`${m}-minimality`, 'Condition for the least residual', `⟨${images}, r${now}⟩ = 0 " for " j < k`],
  ];
}

export const THEOREM_GROUPS: readonly { heading: string; theorems: readonly Theorem[] }[] = [
  {
    heading: 'The two families together',
    theorems: [
      ['fom-mpe', 'MPE is FOM', 'w_k^FOM = s_k^MPE'],
      ['gmres-rre', 'RRE is GMRES', 'w_k^GMRES = s_k^RRE'],
      ['solution', 'All four end at the solution', 'r(s_{k_0}) = r(w_{k_0}) = 0'],
    ],
  },
  {
    heading: 'MPE and RRE',
    theorems: [
      ...relations('s', 'MPE', 'RRE', ['u_j', 'u_{j+1} − u_j']),
      ['mpe-residual-norm', 'Residual norm of MPE', '\\norm{U_k γ_k^MPE} = r_{kk} |γ_{kk}^MPE|'],
      ['rre-residual-norm', 'Residual norm of RRE', '\\norm{U_k γ_k^RRE} = λ^{1/2}'],
      ['mpe-residual-vector', 'Residual vector of MPE', 'r(s_k^MPE) = U_k γ_k^MPE'],
      ['rre-residual-vector', 'Residual vector of RRE', 'r(s_k^RRE) = U_k γ_k^RRE'],
      ['termination', 'Termination', 's_{k_0}^MPE = s_{k_0}^RRE " and " U_{k_0} γ_{k_0} = 0'],
    ],
  },
  { heading: 'FOM and GMRES', theorems: relations('w', 'FOM', 'GMRES', ['v_j', '(I − T) v_j']) },
  {
    heading: 'Related methods',
    theorems: [
      ['anderson-gmres', 'Anderson acceleration, until GMRES stagnates', 'x_{k+1}^"Anderson" = T w_k^GMRES + d'],
      ['cg-mpe', 'Conjugate gradients, for a Hermitian definite A', 'w_k^"CG" = s_k^MPE " if " M = P'],
      ['minres-rre', 'MINRES, for a Hermitian A', 'w_k^MINRES = s_k^RRE " if " M = P'],
    ],
  },
];
