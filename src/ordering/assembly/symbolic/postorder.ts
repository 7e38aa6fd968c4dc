import { array, filled, Ints, mark, NONE, rewind } from '../memory';
import { Ordering } from '../ordering';
import { spend } from '../progress';

/** Renumbers the steps, in `parents` too, so that each subtree is in one piece with its root last. The fill stays. */
export function postorder(ordering: Ordering, parents: Ints): void {
  const n = ordering.graph.size;
  const position = mark();
  const sizes = filled(n, 1);
  for (let k = 0; k < n; k++) if (parents[k] !== NONE) sizes[parents[k]] += sizes[k];
  // From the roots down, each subtree takes the end of the room that is left below its parent.
  const roomEnds = sizes;
  const newSteps = array<i32>(n);
  const newParents = array<i32>(n);
  let rootRoomEnd = n;
  for (let k = n - 1; k >= 0; k--) {
    const parent = parents[k];
    const step = (parent === NONE ? rootRoomEnd : roomEnds[parent]) - 1;
    if (parent === NONE) rootRoomEnd -= sizes[k];
    else roomEnds[parent] -= sizes[k];
    roomEnds[k] = newSteps[k] = step;
    newParents[step] = parent === NONE ? NONE : newSteps[parent];
    spend(1);
  }
  parents.copy(newParents, n);
  for (let v = 0; v < n; v++) ordering.place(v, newSteps[ordering.steps[v]]);
  rewind(position);
}
