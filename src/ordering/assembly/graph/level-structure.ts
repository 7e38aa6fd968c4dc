import { array, Ints, record, Slice, zeros } from '../memory';
import { spend } from '../progress';
import { Graph } from './graph';

/** The vertices of one component after another, by their distance from a root. */
@unmanaged
export class LevelStructure {
  /** The latest component lies from `begin` up to `end`, after the earlier ones. */
  vertices: Ints;
  begin: i32;
  end: i32;
  /** The number of its levels, and their weight. */
  depth: i32;
  weight: i32;
  /** Where each level ends in `vertices`, and its weight. */
  ends: Ints;
  widths: Ints;
  /** The weight of those vertices of each level that touch the next. They are enough to separate the two. */
  surfaces: Ints;
  private graph: Graph;
  /** 0 until a vertex is reached. Each search then takes the next three labels, for its levels in turn. */
  private labels: Slice<u8>;
  private unvisited: i32;

  static create(graph: Graph): LevelStructure {
    const levels = record<LevelStructure>();
    levels.graph = graph;
    levels.vertices = array<i32>(graph.size + 1);
    levels.ends = array<i32>(graph.size);
    levels.widths = array<i32>(graph.size);
    levels.surfaces = array<i32>(graph.size);
    levels.labels = zeros<u8>(graph.size);
    levels.end = levels.unvisited = 0;
    return levels;
  }

  /** Keeps the searches away from v. */
  exclude(v: i32): void {
    this.labels[v] = u8.MAX_VALUE;
  }

  /** Returns false if no component is left. */
  searchNextComponent(): bool {
    while (this.unvisited < this.graph.size && this.labels[this.unvisited] > 0) this.unvisited++;
    if (this.unvisited === this.graph.size) return false;
    this.begin = this.end;
    this.searchFrom(this.unvisited, 1);
    return true;
  }

  /** Searches the component once more, from its farthest vertex, which gives more and narrower levels. */
  searchBack(): void {
    this.searchFrom(this.vertices[this.end - 1], 4);
  }

  private searchFrom(root: i32, firstLabel: u8): void {
    this.labels[root] = firstLabel;
    this.vertices[this.begin] = root;
    this.end = this.begin + 1;
    this.depth = this.weight = 0;
    for (let start = this.begin; start < this.end; start = this.ends[this.depth++]) this.closeLevel(start, firstLabel);
  }

  /** Records the level from `start` to the end of the list, and appends the next. */
  private closeLevel(start: i32, firstLabel: u8): void {
    const graph = this.graph;
    const neighbours = graph.neighbours;
    const vertices = this.vertices;
    const labels = this.labels;
    const nextLabel = firstLabel + u8((this.depth + 1) % 3);
    const levelEnd = this.end;
    let end = levelEnd;
    let width = 0;
    let surface = 0;
    let work = 0;
    for (let k = start; k < levelEnd; k++) {
      const v = vertices[k];
      let touchesNext = 0;
      for (let p = graph.starts[v], last = graph.starts[v + 1]; p < last; p++) {
        const u = neighbours[p];
        const isNew = labels[u] < firstLabel;
        const label = select<u8>(nextLabel, labels[u], isNew);
        labels[u] = label;
        vertices[end] = u;
        end += i32(isNew);
        touchesNext |= i32(label === nextLabel);
      }
      width += graph.weights[v];
      surface += touchesNext * graph.weights[v];
      work += graph.degree(v);
    }
    this.ends[this.depth] = levelEnd;
    this.widths[this.depth] = width;
    this.surfaces[this.depth] = surface;
    this.weight += width;
    this.end = end;
    spend(work);
  }
}
