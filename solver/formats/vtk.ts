import { completeFrame, drawableFields } from '../results/derived-samples.ts';
import type { Frame, Picture, SampleGrid, Samples, Step } from '../results/result.ts';
import { gridOffsets, range, stridesOf } from '../splines/tensor.ts';

type Data = Samples | Int32Array | Uint8Array;

const QUAD = 9;
const HEXAHEDRON = 12;
/** A multiple of 3, so that the pieces of base64 join without padding. */
const CHUNK_BYTES = 3 * 2 ** 18;

export interface VtkFile {
  name: string;
  chunks: Iterable<string>;
}

/**
 * `STEM_0001.vtu` and so on for the steps that have a frame, and last `STEM.pvd`, which lists them over t.
 * They belong in one folder.
 */
export function vtkSeries(
  stem: string,
  picture: Picture,
  steps: readonly Pick<Step, 't' | 'frame'>[],
): VtkFile[] {
  const digits = Math.max(4, String(steps.length).length);
  const files = steps.flatMap(({ t, frame }, index) => {
    const name = `${stem}_${String(index + 1).padStart(digits, '0')}.vtu`;
    return frame ? [{ t, name, chunks: vtuChunks(picture, frame) }] : [];
  });
  const sets = files.map(({ t, name }) => `<DataSet timestep="${t}" part="0" file="${escaped(name)}"/>\n`);
  const collection = [opening('Collection'), '<Collection>\n', ...sets, '</Collection>\n</VTKFile>\n'];
  return [
    ...files.map(({ name, chunks }) => ({ name, chunks })),
    { name: `${stem}.pvd`, chunks: collection },
  ];
}

/** One frame as an unstructured grid on the undeformed body. `u` is a vector, ready for Warp By Vector. */
export function* vtuChunks(picture: Picture, frame: Frame): Generator<string> {
  const positions = frame.positions ?? picture.positions;
  const { dimension, origin } = picture;
  const cornerCount = 2 ** dimension;
  const cells = picture.grids.map((grid) => cellCorners(grid, dimension, positions));
  const patches = Int32Array.from(
    cells.flatMap((corners, grid) => {
      const patch = picture.grids[grid].origin?.patch ?? grid;
      return range(corners.length / cornerCount).map(() => patch + 1);
    }),
  );
  const fields = fieldsOf(picture, completeFrame(picture, frame));

  yield `${opening('UnstructuredGrid')}<UnstructuredGrid>\n`;
  yield `<Piece NumberOfPoints="${positions.length / 3}" NumberOfCells="${patches.length}">\n<Points>\n`;
  yield* dataArray(
    'Points',
    Float64Array.from(positions, (value, at) => value + (origin[at % 3] ?? 0)),
    3,
  );
  yield '</Points>\n<Cells>\n';
  yield* dataArray('connectivity', Int32Array.from(cells.flat()));
  yield* dataArray(
    'offsets',
    patches.map((_, cell) => (cell + 1) * cornerCount),
  );
  yield* dataArray('types', new Uint8Array(patches.length).fill(dimension === 2 ? QUAD : HEXAHEDRON));
  yield `</Cells>\n<PointData${fields.some(({ width }) => width === 3) ? ' Vectors="u"' : ''}>\n`;
  for (const { name, values, width } of fields) yield* dataArray(name, values, width);
  yield '</PointData>\n<CellData>\n';
  yield* dataArray('patch', patches);
  yield '</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

function fieldsOf(picture: Picture, { values }: Frame): { name: string; values: Samples; width: number }[] {
  const scalars = drawableFields(picture)
    .filter(({ name }) => name in values)
    .map(({ name }) => ({ name, values: values[name], width: 1 }));
  const components = ['ux', 'uy', 'uz'].filter((name) => name in values).map((name) => values[name]);
  if (components.length < 2) return scalars;
  const motion = new Float64Array(3 * components[0].length);
  components.forEach((component, axis) =>
    component.forEach((value, point) => (motion[3 * point + axis] = value)),
  );
  return [{ name: 'u', values: motion, width: 3 }, ...scalars.filter(({ name }) => name !== 'u')];
}

/** The corners of a grid's cells, in VTK's order and with a positive volume. */
function cellCorners(grid: SampleGrid, dimension: number, positions: Samples): number[] {
  const strides = stridesOf(grid.counts);
  const [a, b] = grid.orientation === 1 ? [strides[0], strides[1]] : [strides[1], strides[0]];
  const ring = [0, a, a + b, b];
  const corners = dimension === 2 ? ring : [...ring, ...ring.map((corner) => corner + strides[2])];
  const layers = range(dimension).map((k) =>
    solidLayers(grid, k, positions).map((layer) => layer * strides[k]),
  );
  return gridOffsets([corners, ...layers]).map((index) => grid.offset + index);
}

/** The layers of cells along a direction, but for those of no width between the two copies of a border. */
function solidLayers(
  { offset, counts, elementLines }: SampleGrid,
  direction: number,
  positions: Samples,
): number[] {
  const strides = stridesOf(counts);
  const sheet = gridOffsets(
    counts.map((count, k) => (k === direction ? [offset] : range(count).map((at) => at * strides[k]))),
  );
  const widths = range(counts[direction] - 1).map((layer) => {
    let width = 0;
    for (const start of sheet) {
      const from = 3 * (start + layer * strides[direction]);
      for (let at = from; at < from + 3; at++)
        width = Math.max(width, Math.abs(positions[at + 3 * strides[direction]] - positions[at]));
    }
    return width;
  });
  const borders = new Set(elementLines[direction]);
  return range(widths.length).filter((layer) => {
    const beside = Math.min(widths[layer - 1] ?? 0, widths[layer + 1] ?? 0);
    return !(borders.has(layer) && borders.has(layer + 1) && widths[layer] < 1e-3 * beside);
  });
}

function opening(type: string): string {
  const attributes = `type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64"`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile ${attributes}>\n`;
}

/** The number of bytes and then the bytes, as one run of base64. */
function* dataArray(name: string, data: Data, width = 1): Generator<string> {
  const type = data instanceof Uint8Array ? 'UInt8' : data[Symbol.toStringTag].replace('Array', '');
  const components = width > 1 ? ` NumberOfComponents="${width}"` : '';
  yield `<DataArray type="${type}" Name="${escaped(name)}"${components} format="binary">`;
  const bytes = Buffer.concat([
    Buffer.alloc(8),
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ]);
  bytes.writeBigUInt64LE(BigInt(data.byteLength));
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.toString('base64', at, at + CHUNK_BYTES);
  yield '</DataArray>\n';
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
