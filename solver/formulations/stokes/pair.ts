import type { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Load, Support } from '../../conditions/conditions.ts';
import type { Tractions } from '../../conditions/tractions.ts';
import type { Fix, ModelError, Source } from '../../diagnostics/diagnostic.ts';
import { field } from '../../expression/build.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { scaled, symmetricPart, type Tensor } from '../../expression/tensor.ts';
import type { Material } from '../../materials/material.ts';
import { rewriting } from '../../model/values.ts';
import type { Equilibrium, Problem, Setup, Solution, StablePair } from '../../problem/problem.ts';
import { codes } from './codes.ts';

export interface FlowOptions {
  /** For each patch. */
  materials: readonly Material[];
  pair: 'taylor_hood' | 'nedelec' | 'raviart_thomas';
  corners: 'tspline' | 'momentum';
  isLaplace: boolean;
}

export const PRESSURE = field('p');

/** A velocity and a pressure space with their supports: all that the pairs differ in. */
export interface Pair extends Pick<
  Problem,
  'layout' | 'constraints' | 'unknowns' | 'terms' | 'loads' | 'tolerances'
> {
  domain: SplineDomain;
  /** Rigid sides that enclose as supports do. */
  walls?: Support[];
  stability: StablePair;
  /** The model's loads, as they act on this velocity. */
  applied: readonly Load[];
  prescribe(variables: Variables): Float64Array;
  /** The coefficients of a velocity, where they are not its values at nodes. */
  interpolate?: (velocity: readonly Expr[]) => Float64Array;
  /** What to add to a solution's coefficients, where its pressure is settled afterwards. */
  pressureChange?(equilibrium: Equilibrium): Float64Array;
  resultants(equilibrium: Equilibrium, tractions: Tractions): Pick<Solution, 'supportLoad' | 'balance'>;
}

/** The viscous stress at unit viscosity, as the weak form has it. */
export function unitStress(gradient: Tensor, isLaplace: boolean): Tensor {
  return isLaplace ? gradient : scaled(2, symmetricPart(gradient));
}

/** Whether `u` is the displacement of a solid, and not a velocity. */
export function isSolid({ materials }: FlowOptions): boolean {
  return materials[0].behaviour !== 'fluid';
}

export function needsTaylorHood(setup: Setup, source: Source, task: string, remedy = ''): ModelError {
  const { pair } = setup.block.settings;
  const name = pair?.type === 'word' ? pair.text : 'This pair';
  const message = `\`${name}\` cannot ${task}. Use \`pair: taylor_hood\`${remedy && `, or ${remedy}`}.`;
  return codes.fault('wrong-pair', source, message, { fixes: switchToTaylorHood(setup) });
}

export function switchToTaylorHood({ block }: Setup): Fix[] {
  return rewriting(block.settings.pair, 'Use taylor_hood', 'taylor_hood');
}
