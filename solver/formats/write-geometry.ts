import { counted, formatList } from '../diagnostics/wording.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { turnOf } from '../geometry/joins/interfaces.ts';
import { chainsOf, withCommonBases } from '../geometry/joins/linked-directions.ts';
import { isSide, partKey, partName, sideNumber, sidesOf } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { basisSize } from '../splines/basis.ts';
import { controlPoint, countsOf, hasUnequalWeights, type Nurbs } from '../splines/nurbs.ts';
import { range } from '../splines/tensor.ts';
import { type NamedGeometry, withRightHandedPatches, withRingsCut } from './exported-patches.ts';
import { identifierOf } from './names.ts';
import type { NamedParts } from './stored-patch.ts';
import { mfemLines } from './write-mfem.ts';

interface Content {
  geometry: Geometry;
  /** The geometry's, on matching knots. */
  patches: Nurbs[];
  /** Sides only. The last may have no name. */
  boundaries: NamedParts[];
}

interface Writer {
  program: string;
  ending: string;
  /** Turns the patches into ones that the program takes. */
  adapt?: (named: NamedGeometry) => NamedGeometry;
  lines: (content: Content) => string[];
}

export type WritableFormat = 'gotools' | 'geopdes' | 'gismo' | 'mfem';

export const WRITERS: Record<WritableFormat, Writer> = {
  gotools: { program: 'GoTools', ending: '.g2', lines: goToolsLines },
  geopdes: {
    program: 'GeoPDEs',
    ending: '.txt',
    adapt: (named) => withRingsCut(named, false),
    lines: geoPdesLines,
  },
  gismo: { program: 'G+Smo', ending: '.xml', lines: gismoLines },
  mfem: {
    program: 'MFEM',
    ending: '.mesh',
    adapt: (named) => withRightHandedPatches(withRingsCut(named, true)),
    lines: ({ geometry, patches, boundaries }) => mfemLines(geometry, patches, boundaries),
  },
};

/** For messages: each ending, with its program. */
export const WRITABLE_ENDINGS = formatList(
  Object.values(WRITERS).map(({ ending, program }) => `${ending} (${program})`),
  'or',
);

export function writableFormatOf(fileName: string): WritableFormat | undefined {
  return (Object.keys(WRITERS) as WritableFormat[]).find((format) =>
    fileName.toLowerCase().endsWith(WRITERS[format].ending),
  );
}

/**
 * The text of a geometry file, and notes on what it cannot hold. Neighbours are refined until their
 * knots match, as the other programs require; the shape stays the same.
 */
export function writeGeometryFile(
  format: WritableFormat,
  given: Geometry,
  givenBoundaries: readonly NamedParts[] = [],
): { text: string; notes: string[] } {
  const { program, adapt = (named: NamedGeometry) => named, lines } = WRITERS[format];
  const { geometry, boundaries } = adapt({ geometry: given, boundaries: givenBoundaries });
  const { dimension, interfaces } = geometry;
  const written = geometry.patches.map(({ nurbs }) => nurbs);
  const patches = withCommonBases(written, chainsOf(written, interfaces));
  const named = boundaries
    .map(({ name, parts }) => ({ name: identifierOf(name), parts: parts.filter(isSide) }))
    .filter(({ parts }) => parts.length > 0);
  const listed = new Set(
    [
      ...named.flatMap(({ parts }) => parts),
      ...interfaces.flatMap(({ first, second }) => [first, second]),
    ].map(partKey),
  );
  const rest = patches
    .flatMap((_, patch) => sidesOf(patch, dimension))
    .filter((side) => !listed.has(partKey(side)));
  // With no names at all, each side is a boundary of its own, as GeoPDEs numbers them.
  const unnamed = (named.length === 0 ? rest.map((side) => [side]) : [rest]).filter(
    (parts) => parts.length > 0,
  );
  const all = [...named, ...unnamed.map((parts) => ({ name: '', parts }))];

  const notes = given.ties.length > 0 ? [lostTiesNote(given, program)] : [];
  if (patches.length > given.patches.length)
    notes.push(`${program} cannot close a ring of so few patches, so each ring is cut into more.`);
  const partial = boundaries.filter(({ parts }) => !parts.every(isSide)).map(({ name }) => name);
  if (format === 'gotools' && boundaries.length > 0)
    notes.push('A .g2 file holds no names, so the boundaries are left out.');
  else if (partial.length > 0)
    notes.push(
      `The format names whole sides only, so the corners and edges of ${formatList(partial, 'and')} are left out.`,
    );
  return {
    text: `${lines({ geometry, patches, boundaries: all }).join('\n')}\n`,
    notes,
  };
}

function lostTiesNote(geometry: Geometry, program: string): string {
  const [first, ...others] = geometry.ties;
  const sides = first.banks.map(([side]) => partName(geometry, side)).join(' and ');
  const more = others.length > 0 ? `, and at ${counted(others.length, 'more join')}` : '';
  return (
    `A file for ${program} cannot hold a join of unlike sides, so its patches are not joined between ${sides}${more}. ` +
    'Couple them in that program, or split the patches so that their sides match.'
  );
}

/** Each control point's coordinates times its weight, and then the weight. */
function weightedPoints(nurbs: Nurbs): number[][] {
  return Array.from(nurbs.weights, (weight, index) => [
    ...controlPoint(nurbs, index).map((x) => x * weight),
    weight,
  ]);
}

function plainPoints(nurbs: Nurbs): number[][] {
  return range(nurbs.weights.length).map((index) => controlPoint(nurbs, index));
}

/** GeoPDEs counts patches from 1 and G+Smo from 0; both count sides from 1. */
function sideText(side: Part, firstPatch: number): string {
  return `${side.patch + firstPatch} ${sideNumber(side) + 1}`;
}

function goToolsLines({ geometry: { dimension }, patches }: Content): string[] {
  return patches.flatMap((nurbs) => [
    `${dimension === 2 ? 200 : 700} 1 0 0`,
    `${dimension} ${Number(hasUnequalWeights(nurbs))}`,
    ...nurbs.bases.flatMap((basis) => [`${basisSize(basis)} ${basis.degree + 1}`, basis.knots.join(' ')]),
    ...(hasUnequalWeights(nurbs) ? weightedPoints(nurbs) : plainPoints(nurbs)).map((row) => row.join(' ')),
  ]);
}

function geoPdesLines({ geometry: { dimension, interfaces }, patches, boundaries }: Content): string[] {
  const patchLines = patches.flatMap((nurbs, index) => {
    const rows = weightedPoints(nurbs);
    return [
      `PATCH ${index + 1}`,
      nurbs.bases.map(({ degree }) => degree).join(' '),
      countsOf(nurbs).join(' '),
      ...nurbs.bases.map(({ knots }) => knots.join(' ')),
      ...range(dimension + 1).map((axis) => rows.map((row) => row[axis]).join(' ')),
    ];
  });
  const interfaceLines = interfaces.flatMap((joint, index) => {
    const { directions, reversed } = turnOf(joint);
    // In 3D the first sign tells whether the faces' first directions pair with each other.
    const flips = dimension === 2 ? reversed : [directions[0] !== 0, ...reversed];
    const signs = flips.map((isFlipped) => (isFlipped ? -1 : 1));
    return [`INTERFACE ${index + 1}`, sideText(joint.first, 1), sideText(joint.second, 1), signs.join(' ')];
  });
  const boundaryLines = boundaries.flatMap(({ name, parts }, index) => [
    `BOUNDARY ${index + 1} ${name}`.trim(),
    String(parts.length),
    ...parts.map((side) => sideText(side, 1)),
  ]);
  const header = [
    '# nurbs mesh v.2.1',
    '#',
    `${dimension} ${dimension} ${patches.length} ${interfaces.length} 1`,
  ];
  const subdomain = ['SUBDOMAIN 1', patches.map((_, index) => index + 1).join(' ')];
  return [...header, ...patchLines, ...interfaceLines, ...subdomain, ...boundaryLines];
}

function element(tag: string, attributes: string, lines: readonly string[]): string[] {
  return [`<${`${tag} ${attributes}`.trim()}>`, ...lines.map((line) => `  ${line}`), `</${tag}>`];
}

function gismoLines({ geometry: { dimension, interfaces }, patches, boundaries }: Content): string[] {
  const records = interfaces.map(({ first, second, directions, reversed }) =>
    [sideText(first, 0), sideText(second, 0), ...directions, ...reversed.map((flips) => Number(!flips))].join(
      ' ',
    ),
  );
  const multiPatch = element('MultiPatch', `parDim="${dimension}" id="${patches.length}"`, [
    `<patches type="id_range">0 ${patches.length - 1}</patches>`,
    ...(records.length > 0 ? element('interfaces', '', records) : []),
    ...boundaries.flatMap(({ name, parts }) =>
      element(
        'boundary',
        name && `name="${name}"`,
        parts.map((side) => sideText(side, 0)),
      ),
    ),
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...element('xml', '', [...patches.flatMap(gismoPatch), ...multiPatch]),
  ];
}

function gismoPatch(nurbs: Nurbs, id: number): string[] {
  const dimension = nurbs.bases.length;
  const factors = nurbs.bases.flatMap(({ degree, knots }, index) =>
    element('Basis', `type="BSplineBasis" index="${index}"`, [
      `<KnotVector degree="${degree}">${knots.join(' ')}</KnotVector>`,
    ]),
  );
  const tensor = element('Basis', `type="TensorBSplineBasis${dimension}"`, factors);
  const weights = `<weights>${nurbs.weights.join(' ')}</weights>`;
  const basis = hasUnequalWeights(nurbs)
    ? element('Basis', `type="TensorNurbsBasis${dimension}"`, [...tensor, weights])
    : tensor;
  const coefs = element(
    'coefs',
    `geoDim="${dimension}"`,
    plainPoints(nurbs).map((point) => point.join(' ')),
  );
  const type = `Tensor${hasUnequalWeights(nurbs) ? 'Nurbs' : 'BSpline'}${dimension}`;
  return element('Geometry', `type="${type}" id="${id}"`, [...basis, ...coefs]);
}
