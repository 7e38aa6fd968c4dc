import type { Ranks } from '../../space/mpi/ranks.js';
import { type Field, isComplexVector, type Vector } from '../../sparse/vector.js';

/** Complex if any rank's part is. Collective. */
export function commonFieldOf(ranks: Ranks, ...parts: (Vector | null)[]): Field {
  return ranks.some(parts.some((part) => part && isComplexVector(part))) ? 'complex' : 'real';
}

/** The same vector, with zeros for an imaginary part that it needs and lacks. */
export function inField(vector: Vector, field: Field): Vector {
  return field === 'real' || isComplexVector(vector) ? vector : { re: vector, im: new Float64Array(vector.length) };
}
