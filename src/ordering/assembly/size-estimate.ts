/**
 * The size of a mesh's factor under nested dissection, from one level structure. The ball of weight W/2 around a corner
 * has a surface like the separator of a part of weight W, whatever the dimension or the shape of the mesh.
 */
import { CompressedGraph } from './graph/compress';
import { hubDegreeOf } from './graph/dense-vertices';
import { LevelStructure } from './graph/level-structure';
import { mark, record, rewind } from './memory';
import { FactorSize } from './symbolic/analysis';

/** Levels are rougher than the separators that refinement finds. Fitted to meshes in two and three dimensions. */
const REFINED_SHARE = 0.65;

/** All but `entries` and `flops` serve to tell whether the graph is like a mesh. */
@unmanaged
export class SizeEstimate extends FactorSize {
  /** The vertices in the largest first separator of a component. */
  separator: f64;
  /** The vertices with at most two neighbours. */
  thinVertices: f64;
  /** Whether hubs hold a notable share of the edges. Those that touch a quarter of the graph do not count. */
  hasHubs: bool;
}

/** Hubs would join all levels, so they are left out of them, and counted as eliminated last. */
export function estimateByLevels(compressed: CompressedGraph): SizeEstimate {
  const graph = compressed.graph;
  const estimate = record<SizeEstimate>();
  const position = mark();
  const levels = LevelStructure.create(graph);
  const hubDegree = hubDegreeOf(graph);
  let denseWeight: f64 = 0;
  let hubWeight: f64 = 0;
  let hubEdges = 0;
  estimate.entries = estimate.flops = estimate.separator = estimate.thinVertices = 0;
  for (let v = 0; v < graph.size; v++) {
    const degree = graph.degree(v);
    if (degree <= 2) estimate.thinVertices += 1;
    if (degree <= hubDegree) continue;
    levels.exclude(v);
    hubWeight += graph.weights[v];
    if (degree > graph.size / 4) denseWeight += graph.weights[v];
    else hubEdges += degree;
  }
  estimate.hasHubs = hubEdges > graph.edges / 100;
  const inEveryFront = estimate.hasHubs ? hubWeight : denseWeight;
  estimate.addFronts(1, hubWeight, 0);
  while (levels.searchNextComponent()) {
    levels.searchBack();
    addComponent(estimate, levels, inEveryFront);
  }
  rewind(position);
  return estimate;
}

/** Halves the parts until only separators are left. `border` is the weight of the separators around a part. */
function addComponent(estimate: SizeEstimate, levels: LevelStructure, inEveryFront: f64): void {
  let weight: f64 = levels.weight;
  let border: f64 = 0;
  for (let parts: f64 = 1; weight > 0.5; parts *= 2) {
    const separator = min(weight, max(1, REFINED_SHARE * surfaceOfBall(levels, weight / 2)));
    if (parts === 1) estimate.separator = max(estimate.separator, (separator * (levels.end - levels.begin)) / weight);
    estimate.addFronts(parts, separator, border + inEveryFront);
    border = border / 2 + separator;
    weight = (weight - separator) / 2;
  }
}

/** The width of the level in which the search has reached this weight, interpolated from the level before. */
function surfaceOfBall(levels: LevelStructure, weight: f64): f64 {
  const widths = levels.widths;
  let level = 0;
  for (; weight > widths[level]; level++) weight -= widths[level];
  const inner = levels.surfaces[max(level - 1, 0)];
  return inner + ((levels.surfaces[level] - inner) * weight) / widths[level];
}

export function separatorOf(estimate: SizeEstimate): f64 {
  return estimate.separator;
}

export function thinVerticesOf(estimate: SizeEstimate): f64 {
  return estimate.thinVertices;
}

export function hasHubs(estimate: SizeEstimate): bool {
  return estimate.hasHubs;
}
