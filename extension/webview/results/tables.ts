// The rows of the CSV files that the page saves.
import type { CsvCell } from '../../../solver/formats/csv.ts';
import { completeFrame, drawableFields } from '../../../solver/results/derived-samples.ts';
import { scalarOutputs } from '../../../solver/results/outputs.ts';
import type { Result } from '../../../solver/results/result.ts';
import type { Display } from './display.ts';
import { boundsOf, toModel } from './sampling/grid.ts';
import { positionAt, valueAt, type Location } from './sampling/locator.ts';
import type { Path } from './sampling/paths.ts';

/** An output that is not finite at a step is missing from it, and leaves its cell empty. */
export function outputRows({ steps }: Result): CsvCell[][] {
  const values = steps.map(({ outputs }) => scalarOutputs(outputs));
  const names = [...new Set(values.flatMap((each) => [...each.keys()]))];
  const rows = steps.map(({ t }, index) => [t, ...names.map((name) => values[index].get(name))]);
  return [['t', ...names], ...rows];
}

/** The last step's outputs on each mesh of `accuracy`. The last mesh has their estimated errors too. */
export function meshRows({ meshes = [], estimates = [] }: Result): CsvCell[][] {
  const names = estimates.map(({ name }) => name);
  const rows = meshes.map(({ unknowns, outputs }, index) => {
    const values = scalarOutputs(outputs);
    const errors = estimates.map(({ error }) => (index === meshes.length - 1 ? error : undefined));
    return [index + 1, unknowns, ...names.map((name) => values.get(name)), ...errors];
  });
  return [['mesh', 'unknowns', ...names, ...names.map((name) => `error of ${name}`)], ...rows];
}

function headings({ picture }: Display): string[] {
  return [...['x', 'y', 'z'].slice(0, picture.dimension), ...drawableFields(picture).map(({ name }) => name)];
}

/** Pictures are in single precision, so more digits would only look exact. */
function rounded(value: number): number {
  return Number(value.toPrecision(7));
}

function cells({ picture, undeformed, frame }: Display, location: Location): number[] {
  const point = toModel(picture, positionAt(location, undeformed), boundsOf(undeformed).extent, 7);
  return [
    ...point,
    ...drawableFields(picture).map(({ name }) => rounded(valueAt(location, frame.values[name]))),
  ];
}

function completed(display: Display): Display {
  return { ...display, frame: completeFrame(display.picture, display.frame) };
}

export function* fieldRows(shown: Display): Generator<CsvCell[]> {
  const display = completed(shown);
  yield ['patch', ...headings(display)];
  for (const { name, offset, counts } of display.picture.grids) {
    const end = offset + counts[0] * counts[1] * counts[2];
    for (let point = offset; point < end; point++)
      yield [name, ...cells(display, { points: [point], weights: [1] })];
  }
}

export function profileRows(shown: Display, path: Path): CsvCell[][] {
  const display = completed(shown);
  const rows = path.flatMap(({ distance, location }) =>
    location ? [[rounded(distance), ...cells(display, location)]] : [],
  );
  return [['distance', ...headings(display)], ...rows];
}
