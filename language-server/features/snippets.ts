import {
  KINDS,
  optionsOf,
  PLAIN_BLOCKS,
  wordsOf,
  WRITTEN_OUT,
  type Table,
} from '../../grammar/lowering/tables.ts';
import type { BlockSpec, SettingSpec } from '../../solver/model/spec.ts';

// What completion inserts, in the editor's snippet syntax.

export interface Snippet {
  label: string;
  doc: string;
  body: string;
}

export const STARTER_MODEL: Snippet = {
  label: 'model: a cantilever to start from',
  doc: 'A whole model that solves as it is.',
  body: [
    'model "${1:Cantilever}"',
    '',
    'let L = 4',
    'let N = 4',
    '',
    'patch beam = rectangle { from: (0, 0), to: (L, 1) }',
    '',
    'material elastic { E: 1000, nu: 0.3 }',
    'formulation displacement { plane: stress }',
    'mesh { degree: 3, elements: [4 * N, N] }',
    '',
    'boundary wall on beam.u0 { u: (0, 0) }',
    'boundary end on beam.u1 { force: (0, -1) }',
    '',
    'output tip = uy at (L, 0.5)',
    '',
  ].join('\n'),
};

/** What each statement is for. Those with a plain block have that block's own words. */
export const STATEMENT_DOCS: Table<string> = {
  model: 'Gives the model a title.',
  let: 'Names a value. It may depend on position, the normal, `t` and states. `--set` and `study` replace it.',
  patch: 'A piece of the geometry: a built-in shape, or a NURBS written out.',
  import: "Adds a geometry file's patches as `p1`, `p2`, ..., with its named boundaries.",
  slit: 'Leaves touching sides unjoined.',
  material: 'The law of every patch, or with `in` of some.',
  formulation: 'Chooses the unknown fields and their spaces.',
  output: 'A number or a vector to record at every step.',
  study: 'Solves every combination of some values of lets. The first is the abscissa.',
  ...Object.fromEntries(Object.entries(PLAIN_BLOCKS).map(([keyword, { doc }]) => [keyword, doc])),
};

/** A spec's braces, with its tab stops moved past the `used` ones that come before it. */
function blockBody({ snippet, settings }: BlockSpec, used = 0): string {
  const required = Object.keys(settings).filter((name) => settings[name].required);
  const inside = snippet ?? required.map((name, index) => `${name}: \${${index + 1}}`).join(', ');
  if (!inside) return '';
  const moved = inside.replace(
    /\$(\{?)([1-9]\d*)/g,
    (_, brace: string, stop: string) => `$${brace}${Number(stop) + used}`,
  );
  return moved.includes('\n') ? ` {\n\t${moved.replaceAll('\n', '\n\t')}\n}` : ` { ${moved} }`;
}

/** A material needs its braces even with nothing in them. */
export function kindBody(keyword: string, kind: string, used = 0): string {
  return kind + (blockBody(KINDS[keyword][kind], used) || (keyword === 'formulation' ? '' : ' { $0 }'));
}

export function settingBody(name: string, { type }: SettingSpec, dimension: number): string {
  const [first] = optionsOf(type);
  if (first.is === 'word') return `${name}: \${1|${Object.keys(wordsOf(type)).join(',')}|}`;
  if (first.is === 'boolean') return `${name}: \${1|true,false|}`;
  if (first.is === 'list') return `${name}: [$1]`;
  if (first.is !== 'vector') return `${name}: $1`;
  const length = typeof first.length === 'number' ? first.length : dimension;
  return `${name}: (${Array.from({ length }, (_, axis) => `\${${axis + 1}:0}`).join(', ')})`;
}

function kindSnippets(keyword: string): Snippet[] {
  return Object.entries(KINDS[keyword]).map(([kind, spec]) => {
    const label = `${keyword} ${kind}`;
    if (keyword !== 'patch') return { label, doc: spec.doc, body: `${keyword} ${kindBody(keyword, kind)}` };
    const rest = kind === WRITTEN_OUT ? blockBody(spec, 1) : ` = ${kindBody(keyword, kind, 1)}`;
    return { label, doc: spec.doc, body: `patch \${1:name}${rest}` };
  });
}

/** Whole statements. `sides` are offered as a boundary's place. */
export function statementSnippets(sides: readonly string[], dimension: number): Snippet[] {
  const origin = Array.from({ length: dimension }, () => '0').join(', ');
  const place = sides.length > 0 ? `\${2|${[...sides, 'all'].join(',')}|}` : '${2:all}';
  const bodies: Table<string> = {
    model: 'model "${1:Title}"',
    let: 'let ${1:name} = ${2:1}',
    state: `state \${1:name}${blockBody(PLAIN_BLOCKS.state, 1)}`,
    import: 'import "$1"',
    slit: 'slit $1, $2',
    mesh: `mesh${blockBody(PLAIN_BLOCKS.mesh)}`,
    boundary: `boundary \${1:name} on ${place} { $0 }`,
    'boundary where': 'boundary ${1:name} where ${2:x == 0} { $0 }',
    loads:
      dimension === 2 ? `loads${blockBody(PLAIN_BLOCKS.loads)}` : 'loads { body: (${1:0}, ${2:0}, ${3:-1}) }',
    exact:
      dimension === 2 ? `exact${blockBody(PLAIN_BLOCKS.exact)}` : 'exact { u: (${1:x}, ${2:-y}, ${3:0}) }',
    solve: `solve${blockBody(PLAIN_BLOCKS.solve)}`,
    output: `output \${1:name} = \${2:uy} at (\${3:${origin}})`,
    study: 'study { ${1:N}: [${2:4, 8, 16}] }',
  };
  const plain = Object.entries(bodies).map(([label, body]) => ({
    label,
    body,
    doc: STATEMENT_DOCS[label.split(' ')[0]],
  }));
  return [...plain, ...Object.keys(KINDS).flatMap(kindSnippets)];
}
