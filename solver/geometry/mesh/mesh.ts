import { attempt, replacement, type Report, type Source } from '../../diagnostics/diagnostic.ts';
import { formatCount, formatExcess } from '../../diagnostics/wording.ts';
import { kinematicsOf } from '../../kinematics/table.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Model, PatchBlock } from '../../model/model.ts';
import { numberOf } from '../../model/values.ts';
import { basisSize, breaksOf, type Basis } from '../../splines/basis.ts';
import { product } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import { DIRECTIONS, type Division, type Geometry, type Mesh, type MeshBreak } from '../geometry.ts';
import { chainBasis, chainsOf, type Chain, type Link } from '../joins/linked-directions.ts';

type Setting = 'degree' | 'elements' | 'continuity';

/** Where no mesh block tells. On a region's patches, this gives the peak stress at a fillet to within 1 %. */
const OF_REGION = { degree: 4, elements: 2 };
const OF_PATCH = { degree: 1, elements: 1 };

/** A number that a mesh block gives for one direction of one patch. */
interface Request {
  value: number;
  source: Source;
  link: Link;
}

/** How one chain of joined directions is to be cut. */
interface Plan extends Omit<Division, 'breaks'> {
  chain: Chain;
  /** The geometry's, united along the chain. */
  basis: Basis;
  continuity: number;
}

/** Reports its faults, and gives nothing if there is one. */
export function buildMesh(
  model: Pick<Model, 'meshes' | 'formulation'>,
  geometry: Geometry,
  report: Report,
): Mesh | undefined {
  return attempt(report, () => {
    for (const block of model.meshes) checkLists(block, geometry.dimension);
    const patches = geometry.patches.map(({ nurbs }) => nurbs);
    const settings = new MeshSettings(model.meshes, geometry, report);
    const plans = chainsOf(patches, geometry.interfaces).map((chain) =>
      settings.plan(chain, chainBasis(patches, chain)),
    );
    checkSize(plans, geometry);
    const divisions = patches.map((): Division[] => []);
    for (const { chain, basis, continuity, ...division } of plans) {
      const forwards = cutSpans(basis, division.parts, continuity);
      const backwards = forwards.map((each) => ({ ...each, value: 1 - each.value })).reverse();
      for (const { patch, direction, reversed } of chain) {
        divisions[patch][direction] = { ...division, breaks: reversed ? backwards : forwards };
      }
    }
    return { geometry, kinematics: kinematicsOf(geometry.dimension, model.formulation), divisions };
  });
}

function checkLists(block: PatchBlock, dimension: number): void {
  for (const [name, value] of Object.entries(block.settings)) {
    if (value?.type !== 'list' || value.items.length === dimension) continue;
    const message = `The model is ${dimension}D, so \`${name}\` takes one number or a list of ${dimension}, but this list has ${value.items.length}.`;
    throw codes.fault('mesh-directions', value.source, message);
  }
}

/** Settles each setting along a chain: `mesh in` wins over the general block, and then the finer value. */
class MeshSettings {
  private readonly general: PatchBlock | undefined;
  private readonly ofPatch = new Map<number, PatchBlock>();
  private readonly noted = new Set<Source>();
  private readonly geometry: Geometry;
  private readonly report: Report;

  constructor(blocks: readonly PatchBlock[], geometry: Geometry, report: Report) {
    this.general = blocks.find((block) => !block.patches);
    for (const block of blocks) for (const patch of block.patches ?? []) this.ofPatch.set(patch, block);
    this.geometry = geometry;
    this.report = report;
  }

  plan(chain: Chain, basis: Basis): Plan {
    const [asked, elements, smoothness] = (['degree', 'elements', 'continuity'] as const).map((name) =>
      this.settle(chain, name),
    );
    const defaults = chain.some(({ patch }) => this.geometry.patches[patch].region !== undefined)
      ? OF_REGION
      : OF_PATCH;
    const degree = Math.max(basis.degree, asked?.value ?? defaults.degree);
    if (smoothness && smoothness.value >= degree) {
      const message = `At degree ${degree} the continuity can be ${degree - 1} at most. Lower it, or raise the degree to ${smoothness.value + 1}.`;
      const fixes = [replacement(`Use continuity ${degree - 1}`, smoothness.source, String(degree - 1))];
      throw codes.fault('mesh-continuity', smoothness.source, message, { fixes });
    }
    const { patch } = chain[0];
    const fallback = (this.ofPatch.get(patch) ?? this.general ?? this.geometry.patches[patch]).source;
    return {
      chain,
      basis,
      degree,
      continuity: smoothness?.value ?? degree - 1,
      parts: elements?.value ?? defaults.elements,
      geometryDegree: basis.degree,
      elementsSource: elements?.source ?? fallback,
      degreeSource: asked?.source ?? fallback,
    };
  }

  private settle(chain: Chain, name: Setting): Request | undefined {
    let requests = chain.flatMap((link) => this.requestOf(this.ofPatch.get(link.patch), name, link));
    if (requests.length === 0) requests = chain.flatMap((link) => this.requestOf(this.general, name, link));
    if (requests.length === 0) return undefined;
    const sense = senseOf(name);
    const finest = requests.reduce((a, b) => (sense * b.value > sense * a.value ? b : a));
    for (const { value, source, link } of requests) {
      if (value === finest.value || this.noted.has(source)) continue;
      this.noted.add(source);
      const message = `${this.nameOf(link)} is joined to ${this.nameOf(finest.link)}, so both take \`${name}: ${finest.value}\` instead of ${value}.`;
      this.report(codes.info('mesh-carried-over', source, message));
    }
    return finest;
  }

  private requestOf(block: PatchBlock | undefined, name: Setting, link: Link): Request[] {
    const setting = block?.settings[name];
    if (!setting) return [];
    const requestFor = (direction: number): Request => {
      const value = setting.type === 'list' ? setting.items[direction] : setting;
      return { value: numberOf(value), source: value.source, link };
    };
    const patch = this.geometry.patches[link.patch];
    if (patch.region === undefined || link.direction === 2) return [requestFor(link.direction)];
    const [u, v] = [requestFor(0), requestFor(1)];
    const finer = senseOf(name) * (v.value - u.value) > 0 ? v : u;
    if (u.value !== v.value && !this.noted.has(setting.source)) {
      this.noted.add(setting.source);
      const message = `The patches of ${patch.name} run every way, so they take \`${name}: ${finer.value}\` in both directions of its plane.`;
      this.report(codes.info('mesh-carried-over', setting.source, message));
    }
    return [finer];
  }

  private nameOf({ patch, direction }: Link): string {
    const { name, region } = this.geometry.patches[patch];
    return region === undefined ? `${name} along ${DIRECTIONS[direction]}` : name;
  }
}

/** 1 if more of a setting is finer, and -1 if less is. */
function senseOf(name: Setting): number {
  return name === 'continuity' ? -1 : 1;
}

/** Counts by arithmetic alone, so that nothing is allocated for a mesh that is refused. */
function checkSize(plans: readonly Plan[], { patches, dimension }: Geometry): void {
  const counts = patches.map((): number[] => []);
  for (const { chain, basis, degree, parts, continuity } of plans) {
    const added = degree - basis.degree + (parts - 1) * (degree - continuity);
    const count = basisSize(basis) + (breaksOf(basis).length - 1) * added;
    for (const { patch, direction } of chain) counts[patch][direction] = count;
  }
  const unknowns = dimension * counts.reduce((total, each) => total + product(each), 0);
  if (unknowns <= LIMITS.unknowns) return;
  const finest = plans.reduce((a, b) => (b.parts > a.parts ? b : a));
  const message = `This mesh has about ${formatCount(unknowns)} unknowns, ${formatExcess(unknowns / LIMITS.unknowns)} times the limit of ${formatCount(LIMITS.unknowns)}. Use fewer elements: each knot span of the geometry is cut into this many.`;
  throw codes.fault('mesh-too-large', finest.elementsSource, message);
}

function cutSpans(basis: Basis, parts: number, continuity: number): MeshBreak[] {
  const breaks: MeshBreak[] = [];
  for (const knot of breaksOf(basis)) {
    const start = breaks.at(-1)?.value;
    for (let part = 1; start !== undefined && part < parts; part++) {
      breaks.push({
        value: start + ((knot.value - start) * part) / parts,
        continuity,
        geometryContinuity: Infinity,
      });
    }
    breaks.push({ ...knot, geometryContinuity: knot.continuity });
  }
  return breaks;
}
