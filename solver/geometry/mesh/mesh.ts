import { sum } from 'd3-array';
import { attempt, type Report } from '../../diagnostics/diagnostic.ts';
import { formatCount, formatExcess } from '../../diagnostics/wording.ts';
import { kinematicsOf } from '../../kinematics/table.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Model } from '../../model/model.ts';
import { generalOf } from '../../model/values.ts';
import { basisSize, breaksOf, type Basis } from '../../splines/basis.ts';
import { breakValues, subdivided } from '../../splines/knots.ts';
import { product, range } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import type { Division, Geometry, Mesh, MeshBreak, MeshNeeds } from '../geometry.ts';
import { chainBasis, chainsOf, type Chain } from '../joins/linked-directions.ts';
import { alongOf } from '../parts.ts';
import { Grading, type Profile } from './grading.ts';
import { locallySized } from './local-size.ts';
import type { LocalRules } from './local-mesh.ts';
import { checkBlock, MeshSettings } from './settings.ts';
import { SizeField } from './size-field.ts';

/** How one chain of joined directions is to be cut. */
interface Plan extends Omit<Division, 'breaks'> {
  chain: Chain;
  /** The geometry's, united along the chain. */
  basis: Basis;
  /** The elements of each knot span, and how they are spread over it if not evenly. */
  counts: number[];
  profile?: Profile;
}

type Meshed = Pick<Model, 'meshes' | 'formulation' | 'refinement'>;

/** A side of a tie keeps a multiplier though both its ends are held. */
const FEWEST_TIED_FUNCTIONS = 3;
/** Patches are split only to save this factor of the unknowns, and only from so many on. */
const WORTH_SPLITTING = { factor: 1.25, unknowns: 4000 };
const PLAIN: LocalRules = { mayTie: false, elementsPerCell: 1, mustMatch: () => true };

/** Reports its faults, and gives nothing if there is one. The mesh's geometry is another if `size` has split patches. */
export function buildMesh(
  model: Meshed,
  geometry: Geometry,
  report: Report,
  rules = PLAIN,
): Mesh | undefined {
  return attempt(report, () => {
    for (const block of model.meshes) checkBlock(block, geometry.dimension);
    const { divisor = 1, factor = 1 } = model.refinement ?? {};
    const plans = evenPlans(model, geometry, report, rules);
    const meshOf = (chosen: readonly Plan[], parts: number): Mesh => {
      requireRoom(chosen, geometry, factor);
      const kinematics = kinematicsOf(geometry.dimension, model.formulation);
      return { geometry, kinematics, divisions: divisionsOf(chosen, geometry, parts) };
    };
    if (!model.meshes.some(({ settings }) => settings.size)) return meshOf(plans, factor);

    const sizes = new SizeField(model.meshes, geometry, divisor, report);
    const grading = new Grading(sizes, plans);
    const gradedFor = (demand: 'most' | 'least'): Plan[] =>
      plans.map((plan, index) => graded(plan, grading.profileOf(index, demand), rules));
    const finest = gradedFor('most');
    const limit = unknownsOf(finest, geometry, 1) / WORTH_SPLITTING.factor;
    const isLarge = limit * WORTH_SPLITTING.factor > WORTH_SPLITTING.unknowns;
    if (isLarge && rules.mayTie && !generalOf(model.meshes)?.settings.accuracy) {
      const coarsest = gradedFor('least');
      const most = Math.min(limit, LIMITS.unknowns);
      const fewest = Math.max(unknownsOf(coarsest, geometry, 1), geometry.dimension * grading.fewestElements);
      const local = fewest < most / 2 && locallySized(meshOf(coarsest, 1), grading, rules, most);
      if (local) return local.mesh(factor);
    }
    return meshOf(finest, factor);
  });
}

/** From `elements` alone. */
function evenPlans(
  { meshes, refinement }: Meshed,
  geometry: Geometry,
  report: Report,
  needs: MeshNeeds,
): Plan[] {
  const nets = geometry.patches.map(({ nurbs }) => nurbs);
  const settings = new MeshSettings(meshes, geometry, report);
  const tiedSides = geometry.ties.flatMap(({ banks }) => banks.flat());
  const tied = new Set(tiedSides.flatMap((side) => alongOf(side).map((k) => `${side.patch} ${k}`)));
  const isAutomatic = meshes.some(({ settings: { size, accuracy } }) => size ?? accuracy);
  return chainsOf(nets, geometry.interfaces).map((chain) => {
    const basis = chainBasis(nets, chain);
    const division = settings.along(chain, basis.degree);
    let parts = Math.ceil(division.parts / (refinement?.divisor ?? 1));
    if (chain.some(({ patch, direction }) => tied.has(`${patch} ${direction}`)))
      parts = Math.max(parts, FEWEST_TIED_FUNCTIONS - division.degree);
    if (isAutomatic) parts = inWholeCells(parts, needs);
    return { ...division, chain, basis, counts: range(breaksOf(basis).length - 1).map(() => parts) };
  });
}

function inWholeCells(count: number, { elementsPerCell }: MeshNeeds): number {
  // A length that is a whole number of sizes must not gain an element by round-off.
  return elementsPerCell * Math.ceil((count * (1 - 1e-9)) / elementsPerCell);
}

function graded(plan: Plan, profile: Profile, needs: MeshNeeds): Plan {
  const knots = breakValues(plan.basis);
  const counts = plan.counts.map((least, span) =>
    Math.max(least, inWholeCells(profile.elementsIn(knots.slice(span, span + 2)), needs)),
  );
  return { ...plan, counts, profile };
}

/** By arithmetic alone, so that nothing is allocated for a mesh that is refused. */
function unknownsOf(plans: readonly Plan[], { patches, dimension }: Geometry, factor: number): number {
  const functions = patches.map((): number[] => []);
  for (const { chain, basis, degree, counts, continuity } of plans) {
    const added = sum(
      counts,
      (count) => degree - basis.degree + (factor * count - 1) * (degree - continuity),
    );
    for (const { patch, direction } of chain) functions[patch][direction] = basisSize(basis) + added;
  }
  return dimension * sum(functions, product);
}

function requireRoom(plans: readonly Plan[], geometry: Geometry, factor: number): void {
  const unknowns = unknownsOf(plans, geometry, factor);
  if (unknowns <= LIMITS.unknowns) return;
  const finest = plans.reduce((a, b) => (sum(b.counts) > sum(a.counts) ? b : a));
  const remedy = finest.profile
    ? 'Use a larger `size`.'
    : 'Use fewer elements: each knot span of the geometry is cut into this many.';
  const message = `This mesh has about ${formatCount(unknowns)} unknowns, ${formatExcess(unknowns / LIMITS.unknowns)} times the limit of ${formatCount(LIMITS.unknowns)}. ${remedy}`;
  throw codes.fault('mesh-too-large', finest.elementsSource, message);
}

/** With each planned element cut into `factor`. */
function divisionsOf(plans: readonly Plan[], { patches }: Geometry, factor: number): Division[][] {
  const divisions = patches.map((): Division[] => []);
  for (const { chain, basis, counts, profile, ...division } of plans) {
    const knots = breaksOf(basis);
    const forwards = knots.flatMap((knot, span): MeshBreak[] => {
      const own = { ...knot, geometryContinuity: knot.continuity };
      if (span === counts.length) return [own];
      const [start, end] = [knot.value, knots[span + 1].value];
      const parts = counts[span] * factor;
      const borders = profile
        ? subdivided(profile.bordersIn([start, end], counts[span]), factor)
        : range(parts + 1).map((part) => start + ((end - start) * part) / parts);
      const { continuity } = division;
      return [
        own,
        ...borders.slice(1, -1).map((value) => ({ value, continuity, geometryContinuity: Infinity })),
      ];
    });
    const backwards = forwards.map((each) => ({ ...each, value: 1 - each.value })).reverse();
    const parts = factor * counts.reduce((most, count) => Math.max(most, count));
    for (const { patch, direction, reversed } of chain)
      divisions[patch][direction] = { ...division, parts, breaks: reversed ? backwards : forwards };
  }
  return divisions;
}
