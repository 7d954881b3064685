import { prepare } from '../../../solver/analysis/prepare.ts';
import { discretise } from '../../../solver/formulations/nem/discretisation.ts';
import { modelOf } from '../../support/models.ts';
import { seededNumbers } from '../../support/numerics.ts';

/** Points in (-1, 1)^2. */
export function cloud(seed, count) {
  const numbers = seededNumbers(seed, 2 * count);
  return Array.from({ length: count }, (_, k) => [0.99 * numbers[2 * k], 0.99 * numbers[2 * k + 1]]);
}

export function listText(points) {
  return `[${points.map(([x, y]) => `(${x}, ${y})`).join(', ')}]`;
}

/** The nodes, space and domain of some patches and their mesh, with further nodes. */
export function discretised(geometry, points = []) {
  const listed = points.length > 0 ? `{ nodes: ${listText(points)} }` : '';
  const model = modelOf(`${geometry} material elastic { E: 1, nu: 0.3 } formulation nem ${listed}`);
  const { setup } = prepare(model, { t: 0 }, () => {});
  return discretise(setup, { pressure: 'average', onSidesOnly: false }, () => true);
}

export const SQUARE = 'patch a = rectangle { from: (-1, -1), to: (1, 1) }';

/** The same square in four patches, cracked from (-1, 0) to its middle. Two of them are turned or mirrored. */
export const CRACKED = `
  patch a = rectangle { from: (-1, 0), to: (0, 1) }
  patch b = quad { corners: [(1, 1), (0, 1), (0, 0), (1, 0)] }
  patch c = rectangle { from: (-1, -1), to: (0, 0) }
  patch d = quad { corners: [(0, -1), (0, 0), (1, 0), (1, -1)] }
  slit a.v0, c.v1`;

/** One patch bent into a U, whose arms are 0.02 apart. */
export const NOTCHED = `patch a {
  degree: [1, 1]
  points: [[(-1, 0.01), (-1, 1)], [(0, 0.01), (1, 1)], [(0, -0.01), (1, -1)], [(-1, -0.01), (-1, -1)]]
}`;
