// A symmetric matrix of 3 x 3 blocks, and its incomplete Cholesky factors (I + U)^T D (I + U) on the same pattern.
import { addAt, addLanes, addProduct, addSingleProduct, indexAt } from './simd.as';

/** Columns 0 and 1 of the three rows, then column 2, in double precision. */
const BLOCK: usize = 72;
/** Three rows of four lanes in single precision, which is enough for a preconditioner. The last lane is 0. */
const FACTOR: usize = 48;

/** Written by iterative/block-matrix.ts, field for field. */
@unmanaged
export class BlockMatrix {
  nodes: usize;
  /** The upper triangle by rows, each with its diagonal block first. */
  rowStarts: usize;
  columns: usize;
  blocks: usize;
  /** D^-1 in the diagonal blocks' places, and U. */
  factors: usize;
  /** Four single-precision numbers for each node. */
  work: usize;
  /** Room for the longest row of factors. */
  row: usize;
}

/** y = A x. The diagonal blocks hold only their upper triangle, with half their diagonal. */
export function multiplyBlocks(matrix: BlockMatrix, x: usize, y: usize): void {
  const columns = matrix.columns;
  let block = matrix.blocks;
  memory.fill(y, 0, matrix.nodes * 24);
  for (let node: usize = 0; node < matrix.nodes; node++) {
    const x0 = v128.load64_splat(x + node * 24);
    const x1 = v128.load64_splat(x + node * 24, 8);
    const x2 = v128.load64_splat(x + node * 24, 16);
    let sum0 = f64x2.splat(0), sum1 = sum0, sum2 = sum0, third = sum0;
    let corner: f64 = 0;
    const end = indexAt(matrix.rowStarts, node + 1);
    for (let entry = indexAt(matrix.rowStarts, node); entry < end; entry++, block += BLOCK) {
      const offset = indexAt(columns, entry) * 24;
      const pair = v128.load(x + offset);
      const last = v128.load64_splat(x + offset, 16);
      const row0 = v128.load(block);
      const row1 = v128.load(block, 16);
      const row2 = v128.load(block, 32);
      sum0 = addProduct(sum0, row0, pair);
      sum1 = addProduct(sum1, row1, pair);
      sum2 = addProduct(sum2, row2, pair);
      v128.store(y + offset, addProduct(addProduct(addProduct(v128.load(y + offset), row0, x0), row1, x1), row2, x2));
      const column = v128.load(block, 48);
      const a22 = load<f64>(block, 64);
      third = addProduct(third, column, last);
      corner += a22 * f64x2.extract_lane(last, 0);
      addAt(y + offset + 16, addLanes(f64x2.mul(column, v128.load(x + node * 24))) + a22 * f64x2.extract_lane(x2, 0));
    }
    addAt(y + node * 24, addLanes(sum0) + f64x2.extract_lane(third, 0));
    addAt(y + node * 24 + 8, addLanes(sum1) + f64x2.extract_lane(third, 1));
    addAt(y + node * 24 + 16, addLanes(sum2) + corner);
  }
}

/** sum + the block's rows weighted by the numbers at `weights`, `stride` bytes apart. */
@inline
function addRows(sum: v128, block: usize, weights: usize, stride: usize): v128 {
  sum = addSingleProduct(sum, v128.load(block), v128.load32_splat(weights));
  sum = addSingleProduct(sum, v128.load(block, 16), v128.load32_splat(weights + stride));
  return addSingleProduct(sum, v128.load(block, 32), v128.load32_splat(weights + 2 * stride));
}

/** Replaces a symmetric block, given by its upper triangle, with its inverse. False unless it is positive definite. */
function invertBlock(block: usize): bool {
  const a: f64 = load<f32>(block), b: f64 = load<f32>(block, 4), c: f64 = load<f32>(block, 8);
  const d: f64 = load<f32>(block, 20), e: f64 = load<f32>(block, 24), f: f64 = load<f32>(block, 40);
  const minor = a * d - b * b;
  const determinant = a * (d * f - e * e) + b * (c * e - b * f) + c * (b * e - c * d);
  if (!(a > 0 && minor > 0 && determinant > 0)) return false;
  const xy = <f32>((c * e - b * f) / determinant);
  const xz = <f32>((b * e - c * d) / determinant);
  const yz = <f32>((b * c - a * e) / determinant);
  v128.store(block, f32x4(<f32>((d * f - e * e) / determinant), xy, xz, 0));
  v128.store(block, f32x4(xy, <f32>((a * f - c * c) / determinant), yz, 0), 16);
  v128.store(block, f32x4(xz, yz, <f32>(minor / determinant), 0), 32);
  return true;
}

function copyToFactors(matrix: BlockMatrix, shift: f32): void {
  const count = indexAt(matrix.rowStarts, matrix.nodes);
  for (let entry: usize = 0; entry < count; entry++) {
    const block = matrix.blocks + entry * BLOCK;
    for (let row: usize = 0; row < 3; row++) {
      const pair = f32x4.demote_f64x2_zero(v128.load(block + row * 16));
      const last = <f32>load<f64>(block + row * 8, 48);
      v128.store(matrix.factors + entry * FACTOR + row * 16, f32x4.replace_lane(pair, 2, last));
    }
  }
  for (let node: usize = 0; node < matrix.nodes; node++) {
    const diagonal = matrix.factors + indexAt(matrix.rowStarts, node) * FACTOR;
    for (let address = diagonal; address < diagonal + FACTOR; address += 20) {
      store<f32>(address, 2 * load<f32>(address) * (1 + shift));
    }
  }
}

/** Factorises A with its diagonal raised by the share `shift`, dropping all fill. False if a pivot is not positive. */
export function factorIncompletely(matrix: BlockMatrix, shift: f32): bool {
  const rowStarts = matrix.rowStarts, columns = matrix.columns, factors = matrix.factors;
  // For each column of the pivot row, the address of -D^-1 A there; 0 for the other columns.
  const marks = matrix.work;
  const zero = f32x4.splat(0);
  copyToFactors(matrix, shift);
  memory.fill(marks, 0, matrix.nodes * 4);
  for (let node: usize = 0; node < matrix.nodes; node++) {
    const first = indexAt(rowStarts, node), end = indexAt(rowStarts, node + 1);
    const inverse = factors + first * FACTOR;
    if (!invertBlock(inverse)) return false;
    for (let entry = first + 1; entry < end; entry++) {
      const scaled = matrix.row + (entry - first) * FACTOR;
      for (let row: usize = 0; row < FACTOR; row += 16) {
        v128.store(scaled + row, f32x4.neg(addRows(zero, factors + entry * FACTOR, inverse + row, 4)));
      }
      store<u32>(marks + indexAt(columns, entry) * 4, <u32>scaled);
    }
    for (let entry = first + 1; entry < end; entry++) {
      const other = indexAt(columns, entry);
      const block = factors + entry * FACTOR;
      for (let later = indexAt(rowStarts, other), stop = indexAt(rowStarts, other + 1); later < stop; later++) {
        const scaled = indexAt(marks, indexAt(columns, later));
        if (!scaled) continue;
        const target = factors + later * FACTOR;
        v128.store(target, addRows(v128.load(target), scaled, block, 16));
        v128.store(target, addRows(v128.load(target, 16), scaled, block + 4, 16), 16);
        v128.store(target, addRows(v128.load(target, 32), scaled, block + 8, 16), 32);
      }
    }
    for (let entry = first + 1; entry < end; entry++) store<u32>(marks + indexAt(columns, entry) * 4, 0);
    // U is kept negated, so that the sweeps only add.
    memory.copy(inverse + FACTOR, matrix.row + FACTOR, (end - first - 1) * FACTOR);
  }
  return true;
}

@inline
function addThreeLanes(lanes: v128): f32 {
  return f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1) + f32x4.extract_lane(lanes, 2);
}

/** z = ((I + U)^T D (I + U))^-1 r. */
export function applyIncomplete(matrix: BlockMatrix, r: usize, z: usize): void {
  const rowStarts = matrix.rowStarts, columns = matrix.columns, factors = matrix.factors, work = matrix.work;
  const zero = f32x4.splat(0);
  for (let node: usize = 0; node < matrix.nodes; node++) {
    const pair = f32x4.demote_f64x2_zero(v128.load(r + node * 24));
    v128.store(work + node * 16, f32x4.replace_lane(pair, 2, <f32>load<f64>(r + node * 24, 16)));
  }
  for (let node: usize = 0; node < matrix.nodes; node++) {
    const own = work + node * 16;
    const first = indexAt(rowStarts, node), end = indexAt(rowStarts, node + 1);
    for (let entry = first + 1; entry < end; entry++) {
      const target = work + indexAt(columns, entry) * 16;
      v128.store(target, addRows(v128.load(target), factors + entry * FACTOR, own, 4));
    }
    v128.store(own, addRows(zero, factors + first * FACTOR, own, 4));
  }
  for (let node = matrix.nodes; node-- > 0; ) {
    let sum0 = zero, sum1 = zero, sum2 = zero;
    // Backwards within the row too, so that memory is read in one direction.
    for (let entry = indexAt(rowStarts, node + 1), first = indexAt(rowStarts, node); --entry > first; ) {
      const known = v128.load(work + indexAt(columns, entry) * 16);
      const block = factors + entry * FACTOR;
      sum0 = addSingleProduct(sum0, v128.load(block), known);
      sum1 = addSingleProduct(sum1, v128.load(block, 16), known);
      sum2 = addSingleProduct(sum2, v128.load(block, 32), known);
    }
    const sums = f32x4(addThreeLanes(sum0), addThreeLanes(sum1), addThreeLanes(sum2), 0);
    const value = f32x4.add(v128.load(work + node * 16), sums);
    v128.store(work + node * 16, value);
    v128.store(z + node * 24, f64x2.promote_low_f32x4(value));
    store<f64>(z + node * 24, f32x4.extract_lane(value, 2), 16);
  }
}
