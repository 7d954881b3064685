import { replacement, type Report, type Source } from '../../diagnostics/diagnostic.ts';
import type { PatchBlock } from '../../model/model.ts';
import { generalOf, numberOf } from '../../model/values.ts';
import { codes } from '../codes.ts';
import { DIRECTIONS, type Division, type Geometry } from '../geometry.ts';
import type { Chain, Link } from '../joins/linked-directions.ts';

type Setting = 'degree' | 'elements' | 'continuity';

/** Where no mesh block tells. On a region's patches, this gives the peak stress at a fillet to within 1 %. */
const OF_REGION = { degree: 4, elements: 2 };
const OF_PATCH = { degree: 1, elements: 1 };
const FOR_ACCURACY = { degree: 3, elements: 2 };

/** A number that a mesh block gives for one direction of one patch. */
interface Request {
  value: number;
  source: Source;
  link: Link;
}

/** Settles each setting along a chain: `mesh in` wins over the general block, and then the finer value. */
export class MeshSettings {
  private readonly general: PatchBlock | undefined;
  private readonly ofPatch: (PatchBlock | undefined)[];
  private readonly noted = new Set<Source>();
  private readonly geometry: Geometry;
  private readonly report: Report;

  constructor(blocks: readonly PatchBlock[], geometry: Geometry, report: Report) {
    this.general = generalOf(blocks);
    const named = new Map(blocks.flatMap((block) => (block.patches ?? []).map((patch) => [patch, block])));
    this.ofPatch = geometry.patches.map(({ origin }) => named.get(origin.patch));
    this.geometry = geometry;
    this.report = report;
  }

  along(chain: Chain, geometryDegree: number): Omit<Division, 'breaks'> {
    const [asked, elements, smoothness] = (['degree', 'elements', 'continuity'] as const).map((name) =>
      this.settle(chain, name),
    );
    const isOfRegion = chain.some(({ patch }) => this.geometry.patches[patch].region !== undefined);
    const defaults = this.general?.settings.accuracy ? FOR_ACCURACY : isOfRegion ? OF_REGION : OF_PATCH;
    const degree = Math.max(geometryDegree, asked?.value ?? defaults.degree);
    if (smoothness && smoothness.value >= degree) {
      const message = `At degree ${degree} the continuity can be ${degree - 1} at most. Lower it, or raise the degree to ${smoothness.value + 1}.`;
      const fixes = [replacement(`Use continuity ${degree - 1}`, smoothness.source, String(degree - 1))];
      throw codes.fault('mesh-continuity', smoothness.source, message, { fixes });
    }
    const { patch } = chain[0];
    const fallback = (this.ofPatch[patch] ?? this.general ?? this.geometry.patches[patch]).source;
    return {
      degree,
      continuity: smoothness?.value ?? degree - 1,
      parts: elements?.value ?? defaults.elements,
      geometryDegree,
      elementsSource:
        (this.ofPatch[patch]?.settings.size ?? this.general?.settings.size ?? elements)?.source ?? fallback,
      degreeSource: asked?.source ?? fallback,
    };
  }

  private settle(chain: Chain, name: Setting): Request | undefined {
    let requests = chain.flatMap((link) => this.requestOf(this.ofPatch[link.patch], name, link));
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

/** Throws a ModelError for a setting that does not suit its block or the number of dimensions. */
export function checkBlock({ settings, patches }: PatchBlock, dimension: number): void {
  for (const [name, value] of Object.entries(settings)) {
    if (value?.type !== 'list' || value.items.length === dimension) continue;
    const message = `The model is ${dimension}D, so \`${name}\` takes one number or a list of ${dimension}, but this list has ${value.items.length}.`;
    throw codes.fault('mesh-directions', value.source, message);
  }
  const { accuracy, time_limit: timeLimit } = settings;
  if (accuracy && patches) {
    const message =
      '`accuracy` is that of the outputs, and so of the whole body. Write it in a `mesh` without `in`.';
    throw codes.fault('mesh-setting', accuracy.source, message);
  }
  if (timeLimit && !accuracy)
    throw codes.fault(
      'mesh-setting',
      timeLimit.source,
      '`time_limit` is for `accuracy`. Write the two in one block.',
    );
}
