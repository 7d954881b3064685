import { gaussAxis } from '../assembly/axis.ts';
import { measuresOf } from '../assembly/evaluator.ts';
import { wholePatch, type PointSet } from '../assembly/points.ts';
import { cached } from '../cache.ts';
import { replacement, type Fix } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import { divide, field, ZERO } from '../expression/build.ts';
import { curl } from '../expression/calculus.ts';
import type { Expr, Variables } from '../expression/expression.ts';
import { magnitude, symmetricPart, vectorGradient } from '../expression/tensor.ts';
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
    if (this.pieces.size > 0) this.expression = resolveFields(strainAndRotation(view), view, block.source);
  }

  check(solution: Solution, variables: Variables): void {
    if (!this.expression) return;
    const { evaluators, fields } = this.expression;
    for (const [material, pieces] of this.pieces) {
      const coefficients = solution.coefficientsFor(fields);
      const values = pieces.map(({ patch, points }) =>
        evaluators[patch].values(points, variables, coefficients),
      );
      const findings = LIMITS.flatMap(({ limit, text }, index) => {
        const own = values.map((each) => each[index]);
        const level = levelBeyond(limit, own, pieces);
        return level === undefined ? [] : [text(level)];
      });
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

/** They come from the displacement where there is one, which takes no recovery. */
function strainAndRotation({ domain: { dimension }, motion }: View): Expr[] {
  if (motion === 'none') return [magnitude(tensorField('e', dimension).flat()), ZERO];
  const u = motionField(dimension);
  return [magnitude(symmetricPart(vectorGradient(u)).flat()), divide(magnitude(curl(u)), 2)];
}

/** The value that `SHARE` of the volume reaches, if that is beyond the limit. */
function levelBeyond(limit: number, values: Float64Array[], pieces: Piece[]): number | undefined {
  if (!values.some((each) => each.some((value) => value > limit))) return undefined;
  const beyond: { value: number; measure: number }[] = [];
  let volume = 0;
  pieces.forEach(({ points }, piece) => {
    const measures = measuresOf(points);
    for (let point = 0; point < measures.length; point++) {
      volume += measures[point];
      if (values[piece][point] > limit)
        beyond.push({ value: values[piece][point], measure: measures[point] });
    }
  });
  let covered = 0;
  beyond.sort((a, b) => b.value - a.value);
  return beyond.find(({ measure }) => (covered += measure) >= SHARE * volume)?.value;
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
