import { ModelError, type Fix, type Source } from '../diagnostics/diagnostic.ts';
import { leavesOf } from '../expression/expression.ts';
import { locks } from '../materials/locking.ts';
import type { Block } from '../model/model.ts';
import { geometryMoves, rewriting, sourceOf } from '../model/values.ts';
import { codes } from './codes.ts';
import type { Setup } from './problem.ts';

/** The quick fix that changes the formulation's kind, if the text has one. */
export function switchFormulation({ model }: Setup, kind: string): Fix[] {
  return rewriting(model.formulation, `Use ${kind}`, kind);
}

/** The error for what this formulation cannot do, and the one of the given kind can. */
export function wrongFormulation(setup: Setup, source: Source, message: string, kind: string): ModelError {
  return codes.fault('wrong-formulation', source, message, { fixes: switchFormulation(setup, kind) });
}

/** What keeps `accuracy` from this model, and what to do instead. */
export function whyNoAccuracy({ model, block, mesh, materials }: Setup): string | undefined {
  const instead = 'Use `elements`, and a convergence check.';
  if (geometryMoves(model))
    return `\`accuracy\` cannot follow a geometry that moves with \`t\` or a state. ${instead}`;
  if (block.kind === 'nem') return `\`accuracy\` refines splines, and \`nem\` has none. ${instead}`;
  if (
    block.kind === 'displacement' &&
    !mesh.kinematics.hasFreeThickness &&
    materials.some((each) => each && locks(each))
  )
    return '`displacement` locks with this material, and may then seem accurate when it is not. Use `mixed` with `accuracy`.';
  const asked = leavesOf(model.outputs.flatMap(({ value }) => value));
  if (asked.some((leaf) => leaf.kind === 'query' && leaf.asks === 'infsup'))
    return '`infsup` describes one mesh, so it has no accuracy. Use `elements`, and a study.';
  return undefined;
}

/** The error for what only a vector of nodal splines can do. */
export function needsNodalSplines(
  { kind, settings: { pair } }: Block,
  task: string,
  source: Source,
  otherwise = '',
): ModelError {
  const message =
    `\`${pair?.type === 'word' ? pair.text : kind}\` cannot ${task}. ` +
    `Use \`displacement\`, \`mixed\`, or \`stokes\` with \`pair: taylor_hood\`${otherwise}.`;
  return codes.fault('wrong-formulation', source, message);
}

/** For a method that is built on plane identities. */
export function refuseAxisymmetry({ mesh, block }: Setup): void {
  if (mesh.kinematics.isAxisymmetric)
    throw needsNodalSplines(block, 'solve an axisymmetric model', sourceOf(block, 'plane'));
}
