import type { Report } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import { Program } from '../../expression/compile.ts';
import { COORDINATES } from '../../expression/expression.ts';
import { mapDistinct } from '../../cache.ts';
import type { PatchBlock, Value } from '../../model/model.ts';
import { expressionsOf, settingFor } from '../../model/values.ts';
import { forEachOnGrid } from '../../splines/evaluate.ts';
import { product, range } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import type { Geometry } from '../geometry.ts';
import { norm } from '../vectors.ts';

/** Of the model's size: the least that `size` counts as, so that it may fall to zero at a point. */
const SMALLEST = 1e-6;

/** What the `size` settings ask for at each place of each patch. */
export class SizeField {
  readonly geometry: Geometry;
  private readonly values: (Value | undefined)[];
  private readonly programs: (Program | undefined)[];
  private readonly scale: number;

  /** Every size is multiplied by `scale`. */
  constructor(meshes: readonly PatchBlock[], geometry: Geometry, scale: number, report: Report) {
    this.geometry = geometry;
    this.scale = scale;
    this.values = geometry.patches.map(({ origin }) => settingFor(meshes, origin.patch, 'size'));
    this.programs = mapDistinct(this.values, (value) => {
      if (!value) return undefined;
      const items = range(geometry.dimension).map((k) => (value.type === 'list' ? value.items[k] : value));
      return new Program(items.flatMap(expressionsOf));
    });
    geometry.patches.forEach(({ name, region }, patch) => {
      const value = this.values[patch];
      if (region === undefined || value?.type !== 'list') return;
      const message = `The patches of ${name} run every way, so they take the smaller of the first two sizes in both directions of its plane.`;
      report(codes.info('mesh-carried-over', value.source, message));
    });
  }

  /**
   * On a tensor grid of a patch's parameters, for each direction: the elements that a unit of its parameter needs,
   * |dx/du| / size. Throws a ModelError where the size is negative or no number.
   */
  densitiesOn(patch: number, grid: readonly (readonly number[])[]): Float64Array[] {
    const { nurbs, region } = this.geometry.patches[patch];
    const densities = grid.map(() => new Float64Array(product(grid.map(({ length }) => length))));
    const program = this.programs[patch];
    if (!program) return densities;
    const registers = COORDINATES.map((name) => program.registerOf(name));
    const smallest = SMALLEST * this.geometry.size;
    forEachOnGrid(nurbs, grid, ({ position, tangents }, point) => {
      registers.forEach((register, axis) => (program.registers[register] = position[axis] ?? 0));
      const sizes = program.run();
      if (region !== undefined) sizes.fill(Math.min(sizes[0], sizes[1]), 0, 2);
      for (let k = 0; k < tangents.length; k++) {
        if (!(sizes[k] > -smallest)) this.refuse(patch, sizes[k], [...position]);
        densities[k][point] = norm(tangents[k]) / (this.scale * Math.max(sizes[k], smallest));
      }
    });
    return densities;
  }

  private refuse(patch: number, size: number, point: number[]): never {
    const found = Number.isNaN(size) ? 'not a number' : formatNumber(size);
    const message = `\`size\` is ${found} at ${formatPoint(point)}. It must be positive throughout the body: try max(SIZE, LEAST).`;
    throw codes.fault('mesh-size', (this.values[patch] as Value).source, message, { point });
  }
}
