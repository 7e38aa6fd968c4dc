/** A separator found on a much coarser graph, and refined on each finer one. */
import { contract } from '../graph/contract';
import { scramble } from '../graph/graph';
import { mark, record, rewind } from '../memory';
import { groupNeighbourhoods, pairByHeavyEdges } from './coarsen';
import { Refiner } from './refiner';
import { BETWEEN, Separator } from './separator';

/** Whole neighbourhoods are merged until the graph has shrunk this much, and then only pairs. */
const FAST_SHRINKAGE = 30;
/** In vertices of mean weight. */
const LARGEST_GROUP = 16;
const COARSEST_SIZE = 60;
/** Separators tried on the coarsest graph. */
const STARTS = 4;
/** Coarsening stops when it keeps more than this share of the vertices. */
const STALLED = 0.9;

/** A bound on what one level takes. */
function levelBytes(size: f64, edges: f64): f64 {
  return 8 * edges + 40 * size + 1024;
}

/** The levels of a mesh take well under this. A graph whose edges hardly merge is coarsened less far. */
export function multilevelBytes(size: f64, edges: f64): f64 {
  return 4 * levelBytes(size, edges);
}

@unmanaged
export class Multilevel {
  private refiner: Refiner;
  /** Of the finest graph. */
  private weight: f64;
  private pairedSize: i32;
  private memoryEnd: f64;

  static separate(separator: Separator, weight: f64, refiner: Refiner): void {
    const graph = separator.graph;
    const search = record<Multilevel>();
    search.refiner = refiner;
    search.weight = weight;
    search.pairedSize = graph.size / FAST_SHRINKAGE;
    search.memoryEnd = <f64>mark() + multilevelBytes(graph.size, graph.edges);
    search.descend(separator);
  }

  private descend(separator: Separator): void {
    const graph = separator.graph;
    const position = mark();
    const hasRoom = <f64>position + 2 * levelBytes(graph.size, graph.edges) < this.memoryEnd;
    if (graph.size <= COARSEST_SIZE || !hasRoom || !this.inherit(separator)) this.grow(separator);
    rewind(position);
  }

  /** Refines the separator of a coarser graph. Returns false if the graph would hardly shrink. */
  private inherit(separator: Separator): bool {
    const graph = separator.graph;
    const heaviest = (2 * this.weight) / COARSEST_SIZE + 1;
    const groups =
      graph.size > this.pairedSize
        ? groupNeighbourhoods(graph, <i32>min(heaviest, (LARGEST_GROUP * this.weight) / graph.size))
        : pairByHeavyEdges(graph, <i32>heaviest);
    if (groups.count > STALLED * graph.size) return false;
    const coarse = Separator.create(contract(graph, groups));
    this.descend(coarse);
    for (let v = 0; v < graph.size; v++) separator.sides[v] = coarse.sides[groups.groupOf[v]];
    separator.tally();
    this.refiner.refine(separator);
    return true;
  }

  /** Grows side 0 greedily from each of a few vertices. */
  private grow(best: Separator): void {
    const size = best.graph.size;
    const trial = Separator.create(best.graph);
    for (let k = 0; k < STARTS; k++) {
      memory.fill(changetype<usize>(trial.sides), 1, size);
      trial.sides[scramble(k) % size] = BETWEEN;
      trial.tally();
      this.refiner.moveTo(0, trial, size / 2);
      this.refiner.refine(trial);
      if (k === 0 || trial.cost < best.cost) best.assign(trial);
    }
  }
}
