// What the user is told of a coarse mesh. The indicator alone decides whether; the rules here only guess why.
import { maxIndex } from 'd3-array';
import { replacement, type Diagnostic, type Fix } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import { locks } from '../../materials/locking.ts';
import { DIRECTIONS } from '../../geometry/geometry.ts';
import { dotProduct, norm } from '../../geometry/vectors.ts';
import type { Value } from '../../model/model.ts';
import { addingToMesh, blockFor, generalOf, numberOf, settingFor, sourceOf } from '../../model/values.ts';
import type { Setup } from '../../problem/problem.ts';
import { switchFormulation, whyNoAccuracy } from '../../problem/refusals.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { codes } from '../codes.ts';
import { sumOf } from './errors.ts';
import { errorOf, type Indication } from './indicator.ts';
import { SLENDER } from './motion.ts';

/** From this degree on, splines hardly lock in shear. */
const GOOD_DEGREE = 3;

export function coarseMeshWarning(setup: Setup, { patches, worst }: Indication): Diagnostic {
  const { model, mesh, block } = setup;
  const patch = worst.patches[maxIndex(worst.patches, (each) => errorOf(patches[each]))];
  const { byDirection, placeOf } = patches[patch];
  const direction = maxIndex(byDirection, sumOf);
  const point = placeOf(maxIndex(byDirection[direction]));
  const { name, origin, source: patchSource } = mesh.geometry.patches[patch];
  const isSpline = byDirection.length > 1;
  const along = isSpline && sumOf(byDirection[direction]) > 0.75 * sumOf(byDirection.map(sumOf));

  const isLocked =
    block.kind === 'displacement' && !mesh.kinematics.hasFreeThickness && locks(setup.materials[patch]!);
  const cause = isLocked
    ? '`displacement` locks where the material keeps its volume. Use `mixed`.'
    : causeOf(setup, patch, isSpline ? direction : undefined);
  const message =
    `The mesh is too coarse to trust: the error is roughly ${formatNumber(100 * worst.share, 1)} % of ${worst.of}, most of it in ${name}` +
    `${along ? ` along ${DIRECTIONS[direction]}` : ''}, near ${formatPoint(point, 3)}. ${cause} ` +
    'A convergence check tells the error of each output.';
  const own = blockFor(model.meshes, origin.patch);
  const fixes = [
    ...(isLocked ? switchFormulation(setup, 'mixed') : []),
    ...(isLocked || whyNoAccuracy(setup) ? [] : askingForAccuracy(setup)),
    ...refinements(setup, patch, isSpline),
  ];
  return codes.warning('coarse-mesh', own ? sourceOf(own, 'elements') : patchSource, message, {
    point,
    fixes,
  });
}

function causeOf({ model, mesh, block }: Setup, patch: number, direction: number | undefined): string {
  if (!blockFor(model.meshes, mesh.geometry.patches[patch].origin.patch))
    return 'Without a `mesh` statement, each knot span of the geometry is one element. Add one.';
  if (direction === undefined) return 'Use more nodes.';
  const { nurbs } = mesh.geometry.patches[patch];
  const [start, middle] = [0, 0.5].map(
    (at) =>
      evaluateNurbs(
        nurbs,
        nurbs.bases.map((_, k) => (k === direction ? at : 0.5)),
      ).tangents,
  );
  const lengths = middle.map(norm);
  const isSolid = model.materials.every(({ kind }) => kind !== 'fluid');
  if (isSolid && block.kind !== 'airy' && lengths[direction] > SLENDER * Math.min(...lengths)) {
    const cosine =
      dotProduct(start[direction], middle[direction]) / (norm(start[direction]) * lengths[direction]);
    const kind =
      cosine < 0.99 ? 'curved part, they lock in stretch (membrane locking)' : 'part, they lock in shear';
    return `The elements are likely too stiff: in a slender ${kind}. Raise the degree, and use more elements along it.`;
  }
  if (['stream', 'airy'].includes(block.kind))
    return `\`${block.kind}\` converges slowly where the solution is rough, as at a re-entrant corner. Use more elements and a higher degree, or another formulation.`;
  return 'The solution varies faster there than the elements can follow. Use more elements, or a higher degree.';
}

function askingForAccuracy({ model, mesh }: Setup): Fix[] {
  if (generalOf(model.meshes)?.settings.accuracy) return [];
  const { source } = model.meshes[0] ?? model.boundaries[0] ?? mesh.geometry.patches[0];
  return addingToMesh(model.meshes, source, 'Refine until the outputs are within 0.1 %', 'accuracy: 1e-3');
}

/** Writes a `mesh` statement where `elements` is not set, and otherwise raises the numbers that are written. */
function refinements({ model, mesh }: Setup, patch: number, isSpline: boolean): Fix[] {
  const { patches, dimension } = mesh.geometry;
  if (model.meshes.some(({ settings }) => settings.size ?? settings.accuracy)) return [];
  if (!settingFor(model.meshes, patches[patch].origin.patch, 'elements')) {
    const open = patches.filter(({ origin }) => !blockFor(model.meshes, origin.patch)?.patches);
    if (!open.includes(patches[patch])) return [];
    const degree = Math.max(GOOD_DEGREE, ...mesh.divisions[patch].map((each) => each.degree));
    const where =
      model.meshes.length > 0 ? ` in ${[...new Set(open.map(({ name }) => name))].join(', ')}` : '';
    const text = `mesh${where} { ${isSpline ? `degree: ${degree}, ` : ''}elements: ${dimension === 2 ? 8 : 4} }`;
    const { line } = (model.meshes[0] ?? model.boundaries[0] ?? patches[0]).source;
    return [replacement(`Add ${text}`, { line, column: 1, endLine: line, endColumn: 1 }, `${text}\n`)];
  }
  const raised = (name: string, raise: (number: number) => number): Fix['edits'] =>
    model.meshes
      .flatMap(({ settings: { [name]: value } }): Value[] =>
        value?.type === 'list' ? value.items : value ? [value] : [],
      )
      .filter((value) => raise(numberOf(value)) > numberOf(value))
      .map((value) => ({ source: value.definition ?? value.source, text: String(raise(numberOf(value))) }));
  const degrees = isSpline ? raised('degree', () => GOOD_DEGREE) : [];
  const all = [...raised('elements', (count) => Math.max(4, 2 * count)), ...degrees];
  // Several settings may name one `let`.
  const edits = [...new Map(all.map((edit) => [`${edit.source.line}:${edit.source.column}`, edit])).values()];
  return [{ title: `Use more elements${degrees.length > 0 ? `, of degree ${GOOD_DEGREE}` : ''}`, edits }];
}
