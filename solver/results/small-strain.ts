import { max, sum } from 'd3-array';
import { gaussAxis } from '../assembly/axis.ts';
import { measuresOf } from '../assembly/evaluator.ts';
import { wholePatch, type PointSet } from '../assembly/points.ts';
import { cached } from '../cache.ts';
import { replacement, type Fix } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import { divide, field, ZERO } from '../expression/build.ts';
import { curl } from '../expression/calculus.ts';
import type { Expr, Variables } from '../expression/expression.ts';
import { magnitude, symmetricPart } from '../expression/tensor.ts';
import { dotProduct } from '../geometry/vectors.ts';
import type { Kinematics } from '../kinematics/kinematics.ts';
import type { Material } from '../materials/material.ts';
import { SOLVE } from '../model/blocks.ts';
import { optionOf } from '../model/values.ts';
import { tensorField } from '../problem/derived-fields.ts';
import { motionField } from '../problem/fields.ts';
import { FINITE_STRAIN_TWINS } from '../problem/materials.ts';
import type { Setup, Solution, View } from '../problem/problem.ts';
import { codes } from './codes.ts';
import { hasField, resolveFields, type FieldExpression } from './field-expression.ts';

/** The norm of the strain and the angle of the rotation, in this order, beyond which their squares can hardly be neglected. */
const LIMITS = [
  { limit: 0.15, text: (value: number) => `strained by ${formatNumber(100 * value, 2)} %` },
  { limit: 0.2, text: (value: number) => `turned by ${formatNumber((180 * value) / Math.PI, 2)} degrees` },
];

/** The share of a material's volume that has to pass a limit. The zone round a singular point is far smaller. */
const SHARE = 0.05;
/** A thin part has little volume, so this share of the motion counts too. Round a singular point it takes `SHARE` of the volume. */
const MOTION_SHARE = 2 / 3;
/** A slender part turns by over this many times its largest strain, which a singular point does not. Then `SHARE` of the motion is enough. */
const SLENDER = 3;
const FEWEST_POINTS = 500;

interface Piece {
  patch: number;
  points: PointSet;
}

/** Warns once if a small-strain solid is strained or turned too far for its theory. */
export class SmallStrainCheck {
  private readonly setup: Setup;
  private readonly pieces = new Map<Material, Piece[]>();
  private readonly expression: FieldExpression | undefined;

  constructor(setup: Setup, view: View) {
    const { model, mesh, materials, block } = setup;
    this.setup = setup;
    if (model.exact || optionOf(model.solve, SOLVE, 'small_strain') || !hasField(field('exx'), view)) return;
    const perDirection = (FEWEST_POINTS / materials.length) ** (1 / model.dimension);
    materials.forEach((material, patch) => {
      if (material?.behaviour !== 'linear' && material?.behaviour !== 'small strain') return;
      const axes = mesh.divisions[patch].map(({ breaks }) =>
        gaussAxis(breaks, Math.max(2, Math.floor(perDirection / (breaks.length - 1)))),
      );
      const points = view.domain.grid(wholePatch(patch, model.dimension), axes);
      cached(this.pieces, material, () => []).push({ patch, points });
    });
    if (this.pieces.size > 0)
      this.expression = resolveFields(strainAndRotation(view, setup.mesh.kinematics), view, block.source);
  }

  check(solution: Solution, variables: Variables): void {
    if (!this.expression) return;
    const { evaluators, fields } = this.expression;
    for (const [material, pieces] of this.pieces) {
      const coefficients = solution.coefficientsFor(fields);
      const values = pieces.map(({ patch, points }) =>
        evaluators[patch].values(points, variables, coefficients),
      );
      const findings = findingsIn(values, pieces);
      if (findings.length === 0) continue;
      this.warn(material, findings, variables.t);
      this.pieces.clear();
    }
  }

  private warn({ block, behaviour }: Material, findings: string[], t: number): void {
    const fixes = [...twinFix(this.setup), ...meantFix(this.setup, block.source.line)];
    const formulation = solvesFiniteStrain(this.setup) ? '' : ' with `formulation mixed`';
    const message =
      `${t === 1 ? 'Part' : `At t = ${formatNumber(t)}, part`} of this material is ${findings.join(' and ')} or more. ` +
      `\`${block.kind}\` assumes small strains and rotations, so a real body would behave otherwise. Check the loads ` +
      `and units, or use \`${FINITE_STRAIN_TWINS[behaviour]}\`${formulation}. If small-strain theory is meant, ` +
      'set `small_strain: true` in `solve`.';
    this.setup.report(codes.warning('beyond-small-strain', block.source, message, { fixes }));
  }
}

/** The strain, the rotation, and then the displacement. They come from that where there is one, which takes no recovery. */
function strainAndRotation({ domain: { dimension }, motion }: View, kinematics: Kinematics): Expr[] {
  if (motion === 'none') return [magnitude(tensorField('e', dimension).flat()), ZERO];
  const u = motionField(dimension);
  return [magnitude(symmetricPart(kinematics.gradient(u)).flat()), divide(magnitude(curl(u)), 2), ...u];
}

/** What passes its limit, in words. `values` has the lists of `strainAndRotation` for each piece. */
function findingsIn(values: Float64Array[][], pieces: Piece[]): string[] {
  const isBeyond = (own: Float64Array[]): boolean =>
    LIMITS.some(({ limit }, index) => own[index].some((value) => value > limit));
  if (!values.some(isBeyond)) return [];
  const [strains, rotations, ...motion] = values[0].map((_, k) => values.flatMap((own) => [...own[k]]));
  const volumes = pieces.flatMap(({ points }) => [...measuresOf(points)]);
  const motions = motionWeights(motion, volumes);
  const turned = [...rotations.keys()].filter((point) => rotations[point] > LIMITS[1].limit);
  const largest = (list: number[]): number => max(turned, (point) => list[point]) ?? 0;
  const motionShares = [MOTION_SHARE, largest(rotations) > SLENDER * largest(strains) ? SHARE : MOTION_SHARE];
  return [strains, rotations].flatMap((own, index) => {
    const { limit, text } = LIMITS[index];
    const level =
      levelBeyond(limit, own, volumes, SHARE) ?? levelBeyond(limit, own, motions, motionShares[index]);
    return level === undefined ? [] : [text(level)];
  });
}

/** Each point's part in the integral of |u - mean u|^2. */
function motionWeights(motion: number[][], volumes: number[]): number[] {
  const means = motion.map((component) => dotProduct(component, volumes) / sum(volumes));
  return volumes.map((volume, point) => volume * sum(motion, (each, k) => (each[point] - means[k]) ** 2));
}

/** The value that a share of the weights reaches, if that is beyond the limit. */
function levelBeyond(limit: number, values: number[], weights: number[], share: number): number | undefined {
  const beyond = [...values.keys()].filter((point) => values[point] > limit);
  beyond.sort((a, b) => values[b] - values[a]);
  let missing = share * sum(weights);
  const last = beyond.find((point) => (missing -= weights[point]) < 0);
  return last === undefined ? undefined : values[last];
}

function solvesFiniteStrain({ block }: Setup): boolean {
  return ['displacement', 'mixed'].includes(block.kind);
}

/** Changes every small-strain material, since the two sorts do not mix. */
function twinFix(setup: Setup): Fix[] {
  if (!solvesFiniteStrain(setup)) return [];
  const edits = new Map<string, Fix['edits'][number]>();
  for (const material of new Set(setup.materials)) {
    const text = material && FINITE_STRAIN_TWINS[material.behaviour];
    if (!text) continue;
    const source = material.block.definition ?? material.block.source;
    edits.set(`${source.line}:${source.column}`, { source, text });
  }
  const twins = new Set([...edits.values()].map(({ text }) => text));
  return [{ title: `Use ${[...twins].join(' and ')}`, edits: [...edits.values()] }];
}

/** Adds the setting behind another one of `solve`, or else a `solve` block above the given line. */
function meantFix({ model: { solve } }: Setup, line: number): Fix[] {
  const title = 'Say that small-strain theory is meant';
  const insertion = (at: number, column: number, text: string): Fix[] => [
    replacement(title, { line: at, column, endLine: at, endColumn: column }, text),
  ];
  if (!solve) return insertion(line, 1, 'solve { small_strain: true }\n');
  if (solve.settings.small_strain) return [replacement(title, solve.settings.small_strain.source, 'true')];
  const last = Object.values(solve.settings).at(-1)?.source;
  return last ? insertion(last.endLine, last.endColumn, ', small_strain: true') : [];
}
