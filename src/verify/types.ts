/** The options and the reports of `verifyEquivalence` and `verifySequence`. Reports are plain JSON. */
import type { Weight } from '../orthogonal/weight.js';
import type { Splitting, SplittingSettings } from '../preconditioners/splitting.js';
import type { Inputs } from '../scalar/multiprecision/decimal.js';
import type { Field, VectorInput } from '../sparse/vector.js';

/** `'auto'` finds the bits that the tolerance needs; a number fixes the significand bits. */
export type Precision = 'auto' | 'double' | number;

/**
 * `'verified'`: every defect is within tolerance at every k asked, or through k0.
 * `'inconclusive'`: rounding explains the gap.
 * `'violated'`: a defect is above the estimate of rounding error, and does not shrink when the bits double.
 */
export type Verdict = 'verified' | 'inconclusive' | 'violated';

/** The argument of `onProgress`. A verification may take several passes, at different precisions. */
export interface VerifyProgress {
  /** Which pass this is, from 1. */
  pass: number;
  /** Its significand bits. */
  precisionBits: number;
  /** The step just finished, counted through all cycles. */
  k: number;
  /** The steps that the pass will take, unless it meets k0 or runs out of bits. */
  steps: number;
  /** Roughly what those steps take in all, on one core of an ordinary machine. */
  estimatedSeconds: number;
}

/** Options of `verifySequence`. */
export interface VerifySequenceOptions<F extends Field = Field> {
  /** The M of the inner product. Default: the identity. */
  weight?: Weight<F>;
  /** Default: `'auto'`. More than double precision needs explicit matrices, not functions. */
  precision?: Precision;
  /** The largest defect that counts as agreement: above 0 and below 1. Default: 1e-12. */
  tolerance?: number;
  /** `'decimal'` takes each double as the shortest decimal that reads back to it, so 0.1 is one tenth. Default: `'binary'`. */
  inputs?: Inputs;
  /** Adds the iterates, γ and R to the report, at the working precision. Default: false. */
  values?: boolean;
  /** The most threads to use under Node. The report is the same for any number. Default: `'auto'`. */
  threads?: number | 'auto';
  /** Called after each step of each pass. It never changes the result. */
  onProgress?: (progress: VerifyProgress) => void;
}

/** Options of `verifyEquivalence`. */
export interface VerifyOptions<F extends Field = Field> extends VerifySequenceOptions<F> {
  /** The last k to check, in each cycle. Default: 30. */
  steps?: number;
  /** Runs this many cycles of `steps` steps. Each method restarts from its own iterate. Default: no restart. */
  cycles?: number;
  /** Also checks Anderson acceleration against GMRES, CG against MPE, and MINRES against RRE. Default: false. */
  related?: boolean;
  /** The splitting P of `x ← x + P⁻¹ (b - A x)`. Default: one that suits A, named in the report. */
  scheme?: Splitting;
  /** The starting vector of all four methods. Default: zero. */
  x0?: VectorInput<F | 'real'>;
  /** Gives MPE and RRE another weight than FOM and GMRES, to show that the check can fail. Default: false. */
  control?: boolean;
}

/** One value for each extrapolation method. */
export interface ExtrapolationValues {
  /** Null where the MPE iterate does not exist. */
  mpe: number | null;
  /** RRE always has an iterate. */
  rre: number;
}

/** One value for each of the four methods. */
export interface MethodValues extends ExtrapolationValues {
  /** Null where the FOM iterate does not exist. */
  fom: number | null;
  /** GMRES always has an iterate. */
  gmres: number;
}

/** Decimal strings such as `'-1.25e-3'`, at the working precision. Those of a complex problem come in two parts. */
export type DecimalVector = string[] | { re: string[]; im: string[] };

/** The same of a matrix, by rows. */
export type DecimalMatrix = string[][] | { re: string[][]; im: string[][] };

/** The numbers of one step of a sequence. */
export interface SequenceStepValues {
  /** s_k of MPE; null where it does not exist. */
  mpe: DecimalVector | null;
  /** s_k of RRE. */
  rre: DecimalVector;
  /** The γ_0, ..., γ_k of s_k = Σ γ_i x_i. */
  gamma: { mpe: DecimalVector | null; rre: DecimalVector };
}

/** The numbers of one step of the four methods. */
export interface VerifyStepValues extends SequenceStepValues {
  /** w_k of FOM; null where it does not exist. */
  fom: DecimalVector | null;
  /** w_k of GMRES. */
  gmres: DecimalVector;
}

/** Step k of a sequence. */
export interface SequenceStep<Values = ExtrapolationValues> {
  /** The order, from 1 in each cycle. */
  k: number;
  /** log₁₀ of the condition of U_k, as ‖R_k‖ ‖R_k⁻¹‖ in the Frobenius norm; at k0, that of U_{k-1}. */
  log10Condition: number;
  /** The weighted norms of the residuals, rounded to doubles. At k0 they are zero where the iterate is exact. */
  residualNorms: Values;
  /** Their log₁₀, which neither underflows nor overflows; null for a missing iterate or a zero residual. */
  log10ResidualNorms: { [Method in keyof Values]: number | null };
  /** An estimate, not a proved bound, of the largest defect that rounding can cause here; 1 where it can cause any. */
  roundingBound: number;
  /** With the option `values`. */
  values?: SequenceStepValues;
}

/** Step k of the four methods. */
export interface VerifyStep extends SequenceStep<MethodValues> {
  /** The defects of `w_k = s_k`. `fomMpe` is null where neither iterate exists, and 1 where one cannot be formed. */
  gaps: { fomMpe: number | null; gmresRre: number };
  /** With the option `cycles`: the cycle, from 1. */
  cycle?: number;
  /** With the option `values`. */
  values?: VerifyStepValues;
}

/** One result of the paper, checked at every step. */
export interface IdentityReport {
  /** A fixed name, such as `'gmres-rre'`. */
  name: string;
  /** What it says, as a formula in plain Unicode text. */
  statement: string;
  /** Its number in Sidi's paper, such as `'Theorem 3.2, (3.19)'`, or the paper that has it. */
  source?: string;
  /** The verdict on this identity alone. One that applies at no step is `'verified'` if all steps were tested. */
  verdict: Verdict;
  /** The largest of `defects`; null if it applies at no step. */
  maxDefect: number | null;
  /** One for each of `steps`; null where it does not apply. A nonzero defect is never rounded to zero. */
  defects: (number | null)[];
}

/** The report of `verifySequence`. */
export interface SequenceReport<Step = SequenceStep> {
  /** The verdict on all the identities together. */
  verdict: Verdict;
  /** The verdict and its grounds, in sentences for people. */
  reason: string;
  /** Every identity holds at every step up to this one, counted through all cycles; 0 if one fails at k = 1. */
  verifiedThrough: number;
  /** The k at which the differences first become dependent; null if that was not reached, or not established. */
  k0: number | null;
  /** The significand bits of the figures in this report: 53 for doubles. */
  precisionBits: number;
  /** After an `'inconclusive'` verdict, an estimate of the bits that would settle it; else null. */
  requiredBits: number | null;
  /** The tolerance used. */
  tolerance: number;
  /** The kind of weight given. */
  weight?: 'identity' | 'diagonal' | 'matrix' | 'function';
  /** How the doubles given were read. */
  inputs?: Inputs;
  /** Step k = 0, at which all methods have the residual u_0: its weighted norm, and the log₁₀ of that unless it is zero. */
  initial: { residualNorm: number; log10ResidualNorm: number | null };
  /** From k = 1. It ends early at k0, or where the precision is too low to go on. */
  steps: Step[];
  /** Every identity, in a fixed order. */
  identities: IdentityReport[];
  /** With the option `values`: the R of U = Q R at the last step of the first cycle. Its leading blocks are the R_k. */
  r?: DecimalMatrix;
}

/** The report of `verifyEquivalence`. Residuals are those of `(I - T) x = d`. */
export interface VerifyReport extends SequenceReport<VerifyStep> {
  /** The splitting used, with its settings, fit to pass back in. */
  scheme: SplittingSettings;
  /** Whether this is a control run. */
  control?: boolean;
}
