/** The best of a few ways to split a graph in two. */
import { Graph } from '../graph/graph';
import { LevelStructure } from '../graph/level-structure';
import { Multilevel, multilevelBytes } from './multilevel';
import { Refiner } from './refiner';
import { BETWEEN, costOf, Separator } from './separator';

/** The multilevel search repays its time if the cube of the separator is above this times the edges. */
const MULTILEVEL_COST = 250;

/** A bound on the memory that `bisect` takes. */
export function bisectionBytes(size: f64, edges: f64): f64 {
  return multilevelBytes(size, edges) + 48 * size + 1024;
}

export function bisect(graph: Graph): Separator {
  const best = Separator.create(graph);
  const levels = LevelStructure.create(graph);
  levels.searchNextComponent();
  if (levels.end < graph.size) {
    separateComponents(best, levels);
    return best;
  }
  const refiner = Refiner.create(graph.size);
  levels.searchBack();
  separateAtLevel(best, levels);
  refiner.refine(best);
  const cut: f64 = best.weights[BETWEEN];
  if (cut * cut * cut < MULTILEVEL_COST * graph.edges && best.isBalanced) return best;
  const other = Separator.create(graph);
  Multilevel.separate(other, levels.weight, refiner);
  return other.cost < best.cost ? other : best;
}

/** Side 0 takes whole components, until it is as near to half the vertices as it can be. */
function separateComponents(separator: Separator, levels: LevelStructure): void {
  const size = separator.graph.size;
  let split = levels.end;
  while (levels.searchNextComponent()) if (abs(size - 2 * levels.end) < abs(size - 2 * split)) split = levels.end;
  assignSides(separator, levels, split, split);
}

/** On a regular grid, a level runs diagonally and is smaller than any plane that coarsening finds. */
function separateAtLevel(separator: Separator, levels: LevelStructure): void {
  let best = 0;
  let bestCost = Infinity;
  for (let level = 0, before = 0; level < levels.depth; before += levels.widths[level++]) {
    const surface = levels.surfaces[level];
    const through = before + levels.widths[level];
    const cost = costOf(surface, through - surface, levels.weight - through);
    if (cost >= bestCost) continue;
    best = level;
    bestCost = cost;
  }
  assignSides(separator, levels, best > 0 ? levels.ends[best - 1] : 0, levels.ends[best]);
}

/** The separator is the stretch of the search from `begin` up to `end`. */
function assignSides(separator: Separator, levels: LevelStructure, begin: i32, end: i32): void {
  for (let k = 0; k < separator.graph.size; k++)
    separator.sides[levels.vertices[k]] = k < begin ? 0 : k < end ? BETWEEN : 1;
  separator.tally();
}
