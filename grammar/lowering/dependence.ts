import { COORDINATES, NORMALS, stateVariable, type Leaf } from '../../solver/expression/expression.ts';
import { AXIS_RESOLUTION } from '../../solver/kinematics/axisymmetric.ts';
import type { Dependence, SettingSpec } from '../../solver/model/spec.ts';
import { codeList, DEPENDENCE_WORDS, describeDependence } from './describe.ts';
import { lookUp, settingsWithVariable } from './tables.ts';

/** What a value may depend on in the place where it stands. */
export interface Allowance extends Pick<SettingSpec, 'varies' | 'variables'> {
  /** The place, as the subject of a sentence. */
  user: string;
  /** The place takes a value at each point of the body, as the inside of `integral` does. */
  fields?: boolean;
}

const STATE_PREFIX = stateVariable('');

export function dependenceOf(leaf: Leaf): Dependence | 'field' | 'variable' {
  if (leaf.kind === 'query') return 'results';
  if (leaf.kind === 'field') return 'field';
  if (COORDINATES.includes(leaf.name)) return 'position';
  if (NORMALS.includes(leaf.name)) return 'normal';
  if (leaf.name === 't') return 'time';
  if (leaf.name === AXIS_RESOLUTION) return 'position';
  return leaf.name.startsWith(STATE_PREFIX) ? 'states' : 'variable';
}

/** The name that the user knows a leaf by. */
export function nameOfLeaf(leaf: Leaf): string {
  return leaf.kind === 'query' ? leaf.asks : leaf.name.replace(STATE_PREFIX, '');
}

export function isOwnVariable(leaf: Leaf, { variables }: Allowance): boolean {
  if (leaf.kind === 'query' || (leaf.kind === 'field' && (leaf.by !== '' || leaf.exact))) return false;
  return lookUp(variables, leaf.name) !== undefined;
}

export function isAllowed(leaf: Leaf, allowance: Allowance): boolean {
  const dependence = dependenceOf(leaf);
  if (isOwnVariable(leaf, allowance)) return true;
  if (dependence === 'field') return allowance.fields === true;
  return dependence !== 'variable' && (allowance.varies ?? []).includes(dependence);
}

export function explainDependence(leaf: Leaf, allowance: Allowance): string {
  const { user, varies = [] } = allowance;
  const dependence = dependenceOf(leaf);
  const name = nameOfLeaf(leaf);
  if (dependence === 'variable') {
    return `\`${name}\` exists only in a material's ${codeList(settingsWithVariable(name), 'and')}.`;
  }
  if (varies.includes('results') && dependence === 'normal') {
    return `\`${name}\` exists only on a boundary, as in \`integral(${name}, BOUNDARY)\`.`;
  }
  if (varies.includes('results') && (dependence === 'field' || dependence === 'position')) {
    return `\`${name}\` varies over the body. Take its value with \`${name} at (x, y)\`, or use \`integral\` or \`norm\`.`;
  }
  const cause = dependence === 'field' ? `the field \`${name}\`` : DEPENDENCE_WORDS[dependence];
  const through = ['position', 'normal', 'states'].includes(dependence) ? ` (\`${name}\`)` : '';
  const allowed = describeDependence(allowance);
  const rule = allowed ? `may depend only on ${allowed}` : 'must be a constant';
  return `${user} ${rule}, but this depends on ${cause}${through}.`;
}
