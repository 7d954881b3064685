// The values of supports and loads where their glyphs stand.
import { endTimeOf } from '../../solver/analysis/schedule.ts';
import { exactDatum, exactSolution } from '../../solver/conditions/exact.ts';
import { attempt, ignore } from '../../solver/diagnostics/diagnostic.ts';
import { Program } from '../../solver/expression/compile.ts';
import { COORDINATES, NORMALS, type Expr } from '../../solver/expression/expression.ts';
import { norm } from '../../solver/geometry/vectors.ts';
import { kinematicsOf } from '../../solver/kinematics/table.ts';
import { MATERIALS } from '../../solver/materials/materials.ts';
import type { Block, Model, Value } from '../../solver/model/model.ts';
import { blockFor, expressionsOf, startingVariables } from '../../solver/model/values.ts';
import type { Station } from './stations.ts';

/** A datum that varies in time is drawn at whichever of these shares of the run makes it largest. */
const MOMENTS = [1, 0.75, 0.5, 0.25, 0];

/** What `exact` stands for in a setting. Undefined if the block does not tell. */
function derivedExprs(model: Model, setting: string, block: Block | undefined): Expr[] | undefined {
  const { dimension, formulation } = model;
  const material = block && MATERIALS[block.kind].create(block, ignore);
  const solution = exactSolution(model, material, kinematicsOf(dimension, formulation));
  return exactDatum(solution, setting, dimension, kinematicsOf(dimension, model.formulation));
}

function largestOf(values: readonly (number[] | undefined)[]): number {
  return values.reduce((most, value) => Math.max(most, value ? norm(value) : 0), 0);
}

/** A setting at each station, scaled so that the longest has length 1. Undefined where it is not finite. */
export function scaledValues(
  model: Model,
  setting: string,
  value: Value,
  stations: readonly Station[],
): (number[] | undefined)[] {
  const isDerived = value.type === 'word';
  const programs = new Map<Block | undefined, Program | undefined>();
  function programIn(patch: number): Program | undefined {
    const block = isDerived ? blockFor(model.materials, patch) : undefined;
    if (!programs.has(block)) {
      const exprs = isDerived
        ? attempt(ignore, () => derivedExprs(model, setting, block))
        : expressionsOf(value);
      programs.set(block, exprs && new Program(exprs));
    }
    return programs.get(block);
  }

  function valuesAt(t: number): (number[] | undefined)[] {
    const variables: Record<string, number> = { ...startingVariables(model), t };
    return stations.map(({ patch, position, normal }) => {
      position.forEach((coordinate, axis) => {
        variables[COORDINATES[axis]] = coordinate;
        variables[NORMALS[axis]] = normal[axis];
      });
      const outputs = programIn(patch)?.set(variables).run().subarray(0, model.dimension);
      return outputs?.every(Number.isFinite) ? [...outputs] : undefined;
    });
  }

  const values = (value.usesTime ? MOMENTS : [1])
    .map((share) => valuesAt(share * endTimeOf(model)))
    .reduce((best, each) => (largestOf(each) > largestOf(best) ? each : best));
  const scale = largestOf(values) || 1;
  return values.map((each) => each?.map((component) => component / scale));
}
