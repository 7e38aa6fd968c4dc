/** Every result of the paper (Sidi 2017), by name, in the order of the report. */
import { type Iterate, MEMBERS, type Member } from '../methods/family.js';
import type { IterateHistory } from '../methods/iterate-history.js';
import type { KrylovFamily } from '../methods/krylov-family.js';
import type { VerificationProblem } from '../problem.js';
import type { Comparisons, RelatedName } from '../related/related-methods.js';
import { FAILED, relativeTo } from './defect-norm.js';
import {
  decrease,
  galerkinCondition,
  inverseSum,
  isDefined,
  iterateRecurrence,
  minimality,
  normRecurrence,
  peakPlateau,
  type Relation,
  residualRecurrence,
  type StepFlags,
  stagnation,
} from './relations.js';

/** One step of a pass. */
export interface StepState<S, V> extends StepFlags {
  readonly extrapolation: IterateHistory<S, V>;
  /** Null for a sequence that comes with no system. */
  readonly linear: {
    readonly krylov: IterateHistory<S, V>;
    readonly family: KrylovFamily<S, V>;
    /** After a restart, the start of FOM and GMRES less that of MPE and RRE. */
    readonly startGap: V | null;
  } | null;
  /** The methods whose own iterates the starts of this cycle are. */
  readonly members: readonly Member[];
  readonly related?: Comparisons;
}

export interface Identity {
  readonly name: string;
  readonly statement: string;
  /** Marks the two that compare the families, those that compare other methods, and those of FOM and GMRES alone. */
  readonly role?: 'equivalence' | 'related' | 'krylov';
  /** log₂ of the defect; null where the identity does not apply. */
  defect<S, V>(state: StepState<S, V>): number | null;
}

/** The symbols of a family: its iterate, and the names of its two methods. */
interface Notation extends Record<Member, string> {
  readonly x: string;
}

const EXTRAPOLATION: Notation = { x: 's', galerkin: 'MPE', minimal: 'RRE' };
const KRYLOV: Notation = { x: 'w', galerkin: 'FOM', minimal: 'GMRES' };

const RELATED: readonly (readonly [RelatedName, statement: string])[] = [
  ['anderson-gmres', 'x_{k+1}^Anderson = T w_k^GMRES + d, until GMRES has stagnated'],
  ['cg-mpe', 'w_k^CG = s_k^MPE, for a Hermitian definite A and M = P'],
  ['minres-rre', 'w_k^MINRES = s_k^RRE, for a Hermitian A and M = P'],
];

export function identitiesFor(problem: VerificationProblem): Identity[] {
  const general = [
    ...relations(EXTRAPOLATION, ({ extrapolation }) => extrapolation),
    ...MEMBERS.map(residualFormula),
    termination(),
  ];
  if (problem.kind === 'sequence') return general;
  return [
    ...MEMBERS.map(equivalence),
    ...general,
    ...MEMBERS.map(linearResidual),
    solution(),
    ...relations(KRYLOV, ({ linear }) => linear?.krylov).map((identity): Identity => ({ ...identity, role: 'krylov' })),
    ...(problem.related ? RELATED.map(related) : []),
  ];
}

function relations(
  notation: Notation,
  historyOf: <S, V>(state: StepState<S, V>) => IterateHistory<S, V> | undefined,
): Identity[] {
  const { x, galerkin: G, minimal: M } = notation;
  const recurrence = (top: (index: string) => string) => {
    const [now, before, partner] = [`k^${M}`, `{k-1}^${M}`, `k^${G}`].map((index) => `${top(index)}/‖r_${index}‖²`);
    return `${now} = ${before} + ${partner}`;
  };
  const [basis, images] = x === 's' ? ['u_j', 'u_{j+1} - u_j'] : ['v_j', '(I - T) v_j'];
  const rows: [string, string, Relation][] = [
    [`${M}-stagnation`, `${x}_k^${M} = ${x}_{k-1}^${M} ⇔ ${x}_k^${G} does not exist`, stagnation],
    [`${M}-norm-recurrence`, recurrence(() => '1'), normRecurrence],
    [`${M}-residual-recurrence`, recurrence((index) => `r_${index}`), residualRecurrence],
    [`${M}-iterate-recurrence`, recurrence((index) => `${x}_${index}`), iterateRecurrence],
    [`${M}-decrease`, `‖r_k^${M}‖ < ‖r_{k-1}^${M}‖ where ${x}_k^${G} exists`, decrease],
    [`${M}-peak-plateau`, `‖r_k^${G}‖ = ‖r_k^${M}‖ / √(1 - ‖r_k^${M}‖²/‖r_{k-1}^${M}‖²)`, peakPlateau],
    [`${M}-sum`, `1/‖r_k^${M}‖² = Σ 1/‖r_i^${G}‖² over the ${x}_i^${G} that exist, i ≤ k`, inverseSum],
    [`${G}-galerkin`, `⟨${basis}, r_k^${G}⟩ = 0 for j < k`, galerkinCondition],
    [`${M}-minimality`, `⟨${images}, r_k^${M}⟩ = 0 for j < k`, minimality],
  ];
  return rows.map(([name, statement, relation]) => ({
    name: name.toLowerCase(),
    statement,
    defect(state) {
      const history = historyOf(state);
      return history ? relation(history, state) : null;
    },
  }));
}

function equivalence(member: Member): Identity {
  return {
    name: `${KRYLOV[member]}-${EXTRAPOLATION[member]}`.toLowerCase(),
    statement: `w_k^${KRYLOV[member]} = s_k^${EXTRAPOLATION[member]}`,
    role: 'equivalence',
    defect({ extrapolation, linear, members, isMissing, isAtStart }) {
      if (!linear || !members.includes(member) || (isMissing && member === 'galerkin')) return null;
      const { krylov, family, startGap } = linear;
      const { metric } = family;
      const [w, s] = [krylov[member], extrapolation[member]];
      if (!w || !s) return FAILED;
      const { one } = metric.arithmetic;
      const fromSameStart = startGap ? metric.combination([one, one], [w.correction, startGap]) : w.correction;
      return metric.vectorDefect(fromSameStart, s.correction, isAtStart ? krylov.log2FirstNorm : undefined);
    },
  };
}

function related([name, statement]: (typeof RELATED)[number]): Identity {
  return { name, statement, role: 'related', defect: (state) => state.related?.[name]?.defect ?? null };
}

/** The defect of a statement about the residual of an MPE or RRE iterate, which at k0 is zero in theory. */
function aboutResidual<S, V>(
  state: StepState<S, V>,
  member: Member,
  defect: (iterate: Iterate<S, V>, reference?: number) => number | null,
): number | null {
  if (!isDefined(member, state)) return null;
  const { extrapolation, isLast } = state;
  const iterate = extrapolation[member];
  return iterate ? defect(iterate, isLast ? extrapolation.log2FirstNorm : undefined) : FAILED;
}

function residualFormula(member: Member): Identity {
  return {
    name: `${EXTRAPOLATION[member].toLowerCase()}-residual-norm`,
    statement: member === 'galerkin' ? '‖U_k γ^MPE‖ = r_kk |γ_k|' : '‖U_k γ^RRE‖ = √λ',
    defect: (state) =>
      aboutResidual(state, member, ({ residualNorm, formulaNorm }, reference) =>
        formulaNorm === undefined
          ? FAILED
          : state.extrapolation.family.metric.scalarDefect(residualNorm, formulaNorm, reference),
      ),
  };
}

function linearResidual(member: Member): Identity {
  const method = EXTRAPOLATION[member];
  return {
    name: `${method.toLowerCase()}-residual-vector`,
    statement: `d - (I - T) s_k^${method} = U_k γ^${method}`,
    defect: (state) =>
      aboutResidual(
        state,
        member,
        ({ correction, residual }, reference) =>
          state.linear &&
          state.extrapolation.family.metric.vectorDefect(
            state.linear.family.residualOf(state.extrapolation.family.x0, correction),
            residual,
            reference,
          ),
      ),
  };
}

/** At k0 RRE may take MPE's γ, so agreement alone would prove nothing: U γ = 0 is what makes that γ the minimizer. */
function termination(): Identity {
  return {
    name: 'termination',
    statement: 's_k0^MPE = s_k0^RRE and U γ = 0, where s_k0^MPE exists',
    defect({ extrapolation: { galerkin, minimal, family, log2FirstNorm }, isLast, isMissing }) {
      if (!isLast || isMissing) return null;
      if (!galerkin) return FAILED;
      const residuals = [galerkin, minimal].map(({ residual }) =>
        relativeTo(family.metric.log2Norm(residual), log2FirstNorm),
      );
      return Math.max(family.metric.vectorDefect(galerkin.correction, minimal.correction), ...residuals);
    },
  };
}

function solution(): Identity {
  return {
    name: 'solution',
    statement: 'at k0 all four iterates solve (I - T) x = d, where they exist',
    defect({ extrapolation, linear, isLast, isMissing }) {
      if (!linear || !isLast || isMissing) return null;
      const { family, krylov } = linear;
      const defectOf = (history: typeof krylov, member: Member) => {
        const iterate = history[member];
        if (!iterate) return FAILED;
        const residual = family.residualOf(history.family.x0, iterate.correction);
        return relativeTo(family.metric.log2Norm(residual), krylov.log2FirstNorm);
      };
      return Math.max(
        ...[krylov, extrapolation].flatMap((history) => MEMBERS.map((member) => defectOf(history, member))),
      );
    },
  };
}
