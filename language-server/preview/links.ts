// Links are read from the tokens, so that a statement has them while it is still being typed.
import type { Context } from '../../grammar/lowering/context.ts';
import { sideNames } from '../../grammar/lowering/parts.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { kindOf, nameOf, sourceOfTokens, type Token } from '../../grammar/syntax/tokens.ts';
import { wholePatch } from '../../solver/assembly/points.ts';
import type { Part } from '../../solver/model/model.ts';
import { range } from '../../solver/splines/tensor.ts';
import type { Focus, Link, Scene } from './scene.ts';

const NAMES_PATCHES = ['boundary', 'slit', 'material', 'mesh'];

class Linker {
  private readonly context: Context;
  private readonly dimension: number;
  private readonly patches: Map<string, number>;
  private readonly drawn: Drawn;
  private readonly boundaries: Map<string, Part[]>;

  constructor(context: Context, drawn: Drawn) {
    const { dimension, patches, boundaries } = drawn;
    this.drawn = drawn;
    this.context = context;
    this.dimension = dimension;
    this.patches = new Map(patches.map(({ name }, index) => [name, index]));
    this.boundaries = new Map(boundaries.map(({ name, parts }) => [name, parts]));
  }

  /** The names of patches, sides and boundaries in a statement. */
  mentionsIn({ keyword, tokens }: ParsedStatement): Link[] {
    if (keyword === 'patch') return [];
    const blockStart = tokens.findIndex((token) => kindOf(token) === '{' || kindOf(token) === 'where');
    return tokens.flatMap((token, index): Link[] => {
      if (index < (keyword === 'slit' ? 1 : 2) || kindOf(token) !== 'ID') return [];
      const before = kindOf(tokens[index - 1]);
      const isListed = NAMES_PATCHES.includes(keyword) && (blockStart < 0 || index < blockStart);
      if (isListed && before !== '.') return this.partAt(tokens, index);
      const isLastArgument = ['(', ','].includes(before) && kindOf(tokens[index + 1]) === ')';
      const parts = isLastArgument && this.boundaryNamed(nameOf(token));
      return parts && ['output', 'state'].includes(keyword) ? [{ source: sourceOfTokens(token), parts }] : [];
    });
  }

  /** What a statement as a whole is about. */
  subjectOf({ keyword, name = '', node }: ParsedStatement, mentions: Link[], probes: number[]): Focus {
    const mentioned = mentions.flatMap(({ parts = [] }) => parts);
    if (keyword === 'boundary') return { parts: (node && this.boundaries.get(name)) ?? mentioned };
    const patch = keyword === 'patch' ? this.patches.get(name) : undefined;
    return patch === undefined ? { parts: mentioned, probes } : { parts: this.wholeOf(patch) };
  }

  /** A patch, or all those of its region. */
  private wholeOf(patch: number): Part[] {
    const { patches, regions } = this.drawn;
    const { region } = patches[patch];
    const { firstPatch = patch, patchCount = 1 } = region === undefined ? {} : regions[region];
    return range(patchCount).map((index) => wholePatch(firstPatch + index, this.dimension));
  }

  /** `P`, `P.pin`, `P.w1` or `P.pin.w1`. */
  private regionPartAt(tokens: readonly Token[], first: number, patch: number): Link {
    let last = first;
    const names: string[] = [];
    for (; kindOf(tokens[last + 1]) === '.' && kindOf(tokens[last + 2]) === 'ID'; last += 2)
      names.push(nameOf(tokens[last + 2]));
    const source = sourceOfTokens(tokens[first], tokens[last]);
    if (names.length === 0) return { source, parts: this.wholeOf(patch) };
    const { curves, patches } = this.drawn;
    const sides = curves
      .filter((curve) => curve.region === patches[patch].region && curve.names.includes(names[0]))
      .flatMap(({ parts }) => parts);
    const cap = this.dimension === 3 ? ['w0', 'w1'].indexOf(names[1]) : -1;
    const onCap = (side: Part): Part => ({ ...side, ends: side.ends.with(2, cap === 0 ? 0 : 1) });
    return { source, parts: cap < 0 ? sides : sides.map(onCap) };
  }

  /** `P`, `P.u1`, `P.u1.v0`, or an imported boundary. */
  private partAt(tokens: readonly Token[], first: number): Link[] {
    const name = nameOf(tokens[first]);
    const patch = this.patches.get(name);
    if (patch === undefined) {
      const parts = this.context.importedParts.get(name);
      return parts ? [{ source: sourceOfTokens(tokens[first]), parts }] : [];
    }
    if (this.drawn.patches[patch].region !== undefined) return [this.regionPartAt(tokens, first, patch)];
    const part = wholePatch(patch, this.dimension);
    let last = first;
    while (kindOf(tokens[last + 1]) === '.') {
      const side = sideNames(this.dimension).indexOf(tokens[last + 2]?.image);
      last += side < 0 ? 1 : 2;
      if (side < 0) break;
      part.ends[side >> 1] = side % 2 === 0 ? 0 : 1;
    }
    return [{ source: sourceOfTokens(tokens[first], tokens[last]), parts: [part] }];
  }

  private boundaryNamed(name: string): Part[] | undefined {
    return this.boundaries.get(name) ?? this.context.importedParts.get(name);
  }
}

type Drawn = Pick<Scene, 'dimension' | 'patches' | 'regions' | 'curves' | 'boundaries'>;

/** `probesOf` gives the probes of an output, by its name. */
export function statementLinks(context: Context, drawn: Drawn, probesOf: Map<string, number[]>): Link[] {
  const linker = new Linker(context, drawn);
  return context.syntax.statements.flatMap((statement) => {
    const { keyword, name = '', tokens } = statement;
    const mentions = linker.mentionsIn(statement);
    const probes = (keyword === 'output' && probesOf.get(name)) || [];
    const source = sourceOfTokens(tokens[0], tokens.at(-1));
    return [{ source, ...linker.subjectOf(statement, mentions, probes) }, ...mentions];
  });
}
