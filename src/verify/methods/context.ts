/** What is prepared once for a pass, and shared by all its branches and cycles. */
import { innerProduct } from '../../orthogonal/inner-product.js';
import type { CheckedWeight } from '../../orthogonal/weight.js';
import { DefectNorm } from '../identities/defect-norm.js';
import { PlainProduct } from '../identities/plain-product.js';
import type { WorkingSpace } from '../precision/working-precision.js';
import type { LinearProblem, SequenceProblem, VerificationProblem } from '../problem.js';
import type { Products } from './family.js';
import { SchemeSystem } from './system.js';

interface Common<S, V> {
  readonly working: WorkingSpace<S, V>;
  /** In the user's weight. */
  readonly given: Products<S, V>;
  /** Those of MPE and RRE, which differ in a control run. */
  readonly extrapolating: Products<S, V>;
  /** No step from this one on is taken for k0, or for one with a missing iterate. */
  readonly claimsBefore: number;
}

export type PassContext<S, V> =
  | (Common<S, V> & { readonly problem: LinearProblem; readonly system: SchemeSystem<S, V> })
  | (Common<S, V> & { readonly problem: SequenceProblem; readonly system: null });

export function passContext<S, V>(
  working: WorkingSpace<S, V>,
  problem: VerificationProblem,
  claimsBefore: number,
): PassContext<S, V> {
  const productsIn = (weight: CheckedWeight): Products<S, V> => ({
    metric: new DefectNorm(innerProduct(working.space, weight), weight === null ? working.log2Length : undefined),
    plain: new PlainProduct(working, weight),
  });
  const given = productsIn(problem.weight);
  const common = { working, given, claimsBefore };
  if (problem.kind === 'sequence') return { ...common, problem, system: null, extrapolating: given };
  const extrapolating = problem.controlWeight ? productsIn(problem.controlWeight) : given;
  return { ...common, problem, system: new SchemeSystem(working.space, problem), extrapolating };
}
