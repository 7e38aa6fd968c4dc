import { KernelModule } from '../../wasm/kernels/kernel-module.js';
import type { Task } from '../../wasm/threads/tasks.js';
import { binary } from './binary.generated.js';

type AggregationPass = (
  graph: number,
  aggregateOf: number,
  first: number,
  end: number,
  count: number,
  isWide: boolean,
) => number;

export interface SetUpKernels {
  survey: Task;
  findScales: Task;
  scaleMatrix: Task;
  relaxCandidate(A: number, isComplex: boolean, b: number, first: number, end: number): void;
  addDiffusion: Task;
  restoreDiagonal: Task;
  maskCandidates: Task;
  condense: Task;
  findBounds: Task;
  flagStrong: Task;
  formAggregates: AggregationPass;
  joinAggregates: AggregationPass;
  finishAggregates: AggregationPass;
  linkMembers(aggregateOf: number, heads: number, next: number, first: number, end: number): void;
  factorCandidates: Task;
  numberCoarse: Task;
  probeEnergy(probe: number, aggregate: number, choice: number): number;
  smoothProlongator: Task;
}

export const SET_UP_KERNELS = /* @__PURE__ */ new KernelModule<SetUpKernels>(binary);
