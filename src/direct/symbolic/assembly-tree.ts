/** The assembly tree of a pattern, as plain arrays that outlast any heap. assembly/symbolic/tree.ts has their meaning. */
import type { OrderingContext, Pattern } from '../../ordering/context.js';
import type { GraphOptions } from '../../ordering/graph.js';
import { uploadIndices } from '../../sparse/transfer.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { DIRECT_KERNELS, ResidentMatrix, readIndices } from '../kernels.js';
import { type FactorOrdering, orderForFactorization } from './order.js';

/** In the order of the record's fields, after its three counts. */
const ARRAYS = [
  ...['rowOfStep', 'columnOfStep', 'firstSteps', 'parents', 'firstFronts'],
  ...['rowStarts', 'rowSteps', 'columnStarts', 'columnSteps'],
] as const;
const COUNTS = 3;

export type AssemblyTree = Readonly<Record<(typeof ARRAYS)[number], Int32Array>>;

/** A pattern in the order of its elimination, cut down to its diagonal blocks. */
export interface OrderedPattern {
  readonly pattern: Pattern;
  readonly ordering: FactorOrdering;
  readonly columnOfRow?: Int32Array;
  readonly blockOfRow?: Int32Array;
  readonly blocks: number;
}

function diagonalBlocks(whole: Pattern, columnOfRow: Int32Array, heap: Heap): Omit<OrderedPattern, 'ordering'> {
  const { rows } = whole;
  const kernels = heap.kernels(DIRECT_KERNELS);
  const matrix = new ResidentMatrix(heap, whole);
  const [rowOfColumn, labels] = [kernels.inverseOf(uploadIndices(heap, columnOfRow), rows), heap.allocate(4 * rows)];
  const blocks = kernels.findBlocks(matrix.address, rowOfColumn, labels);
  const kept = blocks > 1 ? kernels.keepDiagonalBlocks(matrix.address, rowOfColumn, labels) : Infinity;
  if (kept >= whole.columnIndices.length) return { pattern: whole, blocks: 1 };
  const [rowPointers, columnIndices] = [
    readIndices(heap, matrix.pointers, rows + 1),
    readIndices(heap, matrix.columns, kept),
  ];
  return { pattern: { rows, rowPointers, columnIndices }, blockOfRow: readIndices(heap, labels, rows), blocks };
}

/** With `columnOfRow` the factorization is LU, which factors only the diagonal blocks of the block triangular form. */
export function orderPattern(whole: Pattern, options: GraphOptions, context: OrderingContext): OrderedPattern {
  const [{ heap }, { columnOfRow, partners }] = [context, options];
  const form = columnOfRow
    ? heap.scoped(() => diagonalBlocks(whole, columnOfRow, heap))
    : { pattern: whole, blocks: 1 };
  return { ...form, columnOfRow, ordering: orderForFactorization(form.pattern, context, { columnOfRow, partners }) };
}

/** Builds the tree in the heap, and returns its address. */
export function buildTree(ordered: OrderedPattern, heap: Heap): number {
  const { pattern, ordering, columnOfRow, blockOfRow, blocks } = ordered;
  const kernels = heap.kernels(DIRECT_KERNELS);
  const upload = (indices?: Int32Array) => (indices ? uploadIndices(heap, indices) : 0);
  const tree = kernels.groupSteps(
    pattern.rows,
    upload(ordering.permutation),
    upload(ordering.parent),
    upload(ordering.columnCounts),
    upload(columnOfRow),
    upload(blockOfRow),
    blocks,
  );
  kernels.findStructures(tree, new ResidentMatrix(heap, pattern).address, !columnOfRow);
  return tree;
}

export function downloadTree(heap: Heap, address: number): AssemblyTree {
  const [order, fronts, blocks, ...addresses] = readIndices(heap, address, COUNTS + ARRAYS.length);
  const copies = new Map<number, Int32Array>();
  const read = (name: keyof AssemblyTree, length: number): Int32Array => {
    const source = addresses[ARRAYS.indexOf(name)];
    const copy = copies.get(source) ?? readIndices(heap, source, length);
    copies.set(source, copy);
    return copy;
  };
  const [rowStarts, columnStarts] = [read('rowStarts', fronts + 1), read('columnStarts', fronts + 1)];
  return {
    rowOfStep: read('rowOfStep', order),
    columnOfStep: read('columnOfStep', order),
    firstSteps: read('firstSteps', fronts + 1),
    parents: read('parents', fronts),
    firstFronts: read('firstFronts', blocks + 1),
    rowStarts,
    rowSteps: read('rowSteps', rowStarts[fronts]),
    columnStarts,
    columnSteps: read('columnSteps', columnStarts[fronts]),
  };
}

/** A symmetric tree has one array for both rows and columns. */
function distinctArrays(tree: AssemblyTree): Int32Array[] {
  return [...new Set(ARRAYS.map((name) => tree[name]))];
}

export function bytesOfTree(tree: AssemblyTree): number {
  return distinctArrays(tree).reduce((total, array) => total + array.byteLength, 0);
}

export function uploadTree(heap: Heap, tree: AssemblyTree): number {
  const addresses = new Map(distinctArrays(tree).map((array) => [array, uploadIndices(heap, array)]));
  const counts = [tree.rowOfStep.length, tree.parents.length, tree.firstFronts.length - 1];
  return uploadIndices(heap, Int32Array.of(...counts, ...ARRAYS.map((name) => addresses.get(tree[name]) ?? 0)));
}
