/** The explanations on the page. Each symbol is defined where it first appears. */
import type { SequenceReport } from '../../verify/types.js';
import { type Content, html } from './html.js';
import { displayMath, math } from './mathml.js';
import { isOfSystem } from './run.js';

export function introduction(reports: readonly SequenceReport[]): Content {
  return reports.every(isOfSystem) ? aboutSystems() : aboutSequences();
}

function aboutSystems(): Content {
  return html`<p>To solve ${math('A x = b')}, a <em>scheme</em> picks a matrix ${math('P')} and iterates
${math('x_{m+1} = T x_m + d')} from a start ${math('x_0')}, with ${math('T = I − P^{−1} A')} and ${math('d = P^{−1} b')}.
Minimal polynomial extrapolation (MPE) and reduced rank extrapolation (RRE) combine ${math('x_0, …, x_k')} into a vector
${math('s_k')}. The full orthogonalization method (FOM) and the generalized minimal residual method (GMRES) take
${math('k')} steps on ${math('(I − T) x = d')}, from ${math('x_0')} to a vector ${math('w_k')}. The two families are
computed apart, and should agree at every step:</p>
<p class="claim">${displayMath('w_k^FOM = s_k^MPE')} and ${displayMath('w_k^GMRES = s_k^RRE')}</p>
<p>The <em>residual</em> of a vector ${math('x')} is ${math('r(x) = T x + d − x = P^{−1} (b − A x)')}. ${aboutNorms()} The defects of the two
equations above are called <em>gaps</em>. ${aboutDifferences()}</p>`;
}

function aboutSequences(): Content {
  return html`<p>Minimal polynomial extrapolation (MPE) and reduced rank extrapolation (RRE) estimate the limit of a
sequence of vectors ${math('x_0, x_1, …')} by a combination ${math('s_k')} of ${math('x_0, …, x_k')}, whose coefficients
${math('γ')} sum to 1. For any sequence, linear or not, the two are tied by the identities below, which are checked at
every step ${math('k')}.</p>
<p>${aboutNorms()} ${aboutDifferences()} The <em>residual</em> of ${math('s_k')} is taken to be ${math('U_k γ')}.</p>`;
}

function aboutNorms(): Content {
  return html`Norms come from the inner product ${math('⟨y, z⟩ = y^* M z')}, whose matrix ${math('M')} is the
<em>weight</em>. The <em>defect</em> of an equation is the relative difference of its two sides.`;
}

function aboutDifferences(): Content {
  return html`The matrix ${math('U_k')} has the <em>differences</em> ${math('u_i = x_{i+1} − x_i')}, for
${math('i = 0, …, k')}, as its columns. The step at which they first become linearly dependent is ${math('k_0')}, and ends
a run.`;
}

/** The symbols that the table of identities adds. */
export function identitySymbols(report: SequenceReport): Content {
  const krylov = html`For FOM and GMRES, ${math('r_k = r(w_k)')}, and ${math('v_0, …, v_{k−1}')} are an orthonormal basis
of the Krylov space, which is the span of ${math('u_0, …, u_{k−1}')}.`;
  const related = html`${math('x_k^"Anderson"')} is the iterate of Anderson acceleration of the scheme, and
${math('w_k^"CG"')} and ${math('w_k^MINRES')} are those of the two methods on ${math('A x = b')}, preconditioned by
${math('P')}.`;
  return html`<p class="note">The vector ${math('γ_k')} holds the coefficients of ${math('s_k = ∑ γ_{ki} x_i')}, which sum to
1. For MPE and RRE, ${math('r_k = U_k γ_k')}. ${isOfSystem(report) && krylov} The number ${math('r_{kk}')} is the last
diagonal entry of ${math('R_k')}, and ${math('1/λ')} is the sum of the entries of ${math('(R_k^* R_k)^{−1}')}.
${hasRelated(report) && related}</p>`;
}

export function verdictRules(): Content {
  return html`<section>
<h2>How the verdict is reached</h2>
<p>The defect of an equation ${math('y = z')} is ${math('\\norm{y − z} / "max"(\\norm y, \\norm z)')}, with the start
subtracted from each iterate. What is zero in theory is measured against the first residual, ${math('\\norm{u_0}')}. A
statement that is simply true or false has the defect 0 or 1.</p>
<p>A run is <em>verified</em> when every defect is within the tolerance at every step asked for, or through
${math('k_0')}. It is <em>violated</em> when a defect is above both the tolerance and the estimate of rounding and, where
more bits can be had, does not shrink as they double. Otherwise it is <em>inconclusive</em>. The estimate is of first
order, and rests on sampled errors. A verdict is thus numerical evidence about these inputs, and not a proof.</p>
</section>`;
}

export function references(reports: readonly SequenceReport[]): Content {
  const anderson = html`<p>The identity for Anderson acceleration is that of H. F. Walker and P. Ni, “Anderson acceleration
for fixed-point iterations”, <cite>SIAM Journal on Numerical Analysis</cite> 49 (2011), 1715–1735.</p>`;
  return html`<p>The identities are those of A. Sidi, “Minimal polynomial and reduced rank extrapolation methods are related”,
<cite>Advances in Computational Mathematics</cite> 43 (2017), 151–170.</p>
${reports.some(hasRelated) && anderson}`;
}

function hasRelated({ identities }: SequenceReport): boolean {
  return identities.some(({ name }) => name === 'anderson-gmres');
}
