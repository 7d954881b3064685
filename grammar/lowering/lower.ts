import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { dimensionOf, isRegion } from '../../solver/geometry/shapes/shapes.ts';
import { kinematicsOf } from '../../solver/kinematics/table.ts';
import type { Block, Model, Output, PatchBlock, State } from '../../solver/model/model.ts';
import { expressionsOf, numberOf } from '../../solver/model/values.ts';
import type { StudyAxis } from '../../solver/studies/variant.ts';
import type * as ast from '../generated/ast.ts';
import type { ParsedStatement } from '../syntax/parser.ts';
import { sourceOfTokens } from '../syntax/tokens.ts';
import { lowerBlock, lowerHead, type Head } from './blocks.ts';
import { AlreadyReported, codes } from './codes.ts';
import type { Context } from './context.ts';
import { lowerDefinition, lowerDefinitionsIn } from './definitions.ts';
import { drawnLets } from './drawn-lets.ts';
import { checkDependence } from './expressions.ts';
import { lowerImport } from './imports.ts';
import { lowerPart, lowerPatchName } from './parts.ts';
import { OF_RESULTS } from './queries.ts';
import { namesIn } from './scope.ts';
import { includeImported, lowerSelection } from './selections.ts';
import { lowerStudy } from './study.ts';
import { WRITTEN_OUT } from './tables.ts';
import { wrongType } from './terms.ts';
import { checkFinite } from './values.ts';

type NodeOf<Type> = Extract<ast.Statement, { $type: Type }>;

export const SINGLE_STATEMENTS = ['model', 'formulation', 'loads', 'exact', 'solve', 'study'];

/** Builds the model of what is sound. Each phase needs the ones before it. */
export class ModelLowering {
  readonly model: Model = {
    dimension: 2,
    patches: [],
    slits: [],
    materials: [],
    meshes: [],
    boundaries: [],
    states: [],
    outputs: [],
  };
  study: StudyAxis[] | undefined;
  private readonly context: Context;
  private readonly statements: ParsedStatement[];

  constructor(context: Context) {
    this.context = context;
    this.statements = context.syntax.statements.filter(this.isFirstOfItsSort());
    for (const { keyword, node } of context.syntax.statements) if (!node) context.unsound.add(keyword);
    this.lowerGeometry();
    this.lowerFormulation();
    this.lowerSelections();
    for (const declaration of context.scope.values.values()) {
      if (declaration.kind === 'let') lowerDefinition(context, declaration);
    }
    this.lowerPhysics();
    this.lowerResults();
  }

  private lowerGeometry(): void {
    const { context, model } = this;
    this.each(['Patch', 'Import'], (node, statement) => {
      if (node.$type === 'Import') return lowerImport(context, node, statement, model.patches);
      const head = {
        keyword: 'patch',
        kind: node.shape?.text ?? WRITTEN_OUT,
        source: sourceOfTokens(statement.tokens[1]),
      };
      const shape = this.soundBlock(head, node.block, node.shape && context.sourceOf(node.shape));
      this.register(statement, model.patches, { name: node.name, source: head.source, shape });
    });
    context.dimension = model.patches.map(dimensionOf).find((each) => each !== undefined);
    model.patches.forEach((patch, index) => isRegion(patch) && context.regions.add(index));
    context.isGeometryLowered = true;
    model.dimension = context.dimension ?? 2;
    this.each(['Slit'], (node) => {
      model.slits.push({
        sides: node.parts.flatMap((part) => lowerPart(context, part)),
        source: context.sourceOf(node),
      });
    });
  }

  /** It decides what `div` means. */
  private lowerFormulation(): void {
    const { context, model } = this;
    this.each(['Formulation'], (node) => {
      lowerDefinitionsIn(context, node);
      model.formulation = this.block(lowerHead(context, 'formulation', node.kind), node.block);
    });
    context.isAxisymmetric = kinematicsOf(model.dimension, model.formulation).isAxisymmetric;
  }

  private lowerSelections(): void {
    const { context, model } = this;
    this.each(['Boundary'], (node, statement) => {
      const source = sourceOfTokens(statement.tokens[1]);
      const selection = lowerSelection(context, node, statement);
      this.register(statement, model.boundaries, {
        kind: 'boundary',
        name: node.name,
        settings: {},
        source,
        selection,
      });
    });
    context.indexOfBoundary = (declaration) =>
      context.indices.get(declaration) ?? includeImported(context, declaration, model.boundaries);
  }

  private lowerPhysics(): void {
    const { context, model } = this;
    this.each(['Material'], (node) => {
      const block = this.soundBlock(lowerHead(context, 'material', node.kind), node.block);
      this.addPatchBlock(model.materials, 'material', block, node.patches);
    });
    this.each(['Mesh'], (node, statement) => {
      this.addPatchBlock(model.meshes, 'mesh', this.block(plainHead(statement), node.block), node.patches);
    });
    this.each(['Section'], (node, statement) => {
      model[node.keyword] = this.block(plainHead(statement), node.block);
    });
    this.each(['Boundary'], (node, statement) => {
      const { settings } = this.block(plainHead(statement), node.block);
      const declaration = context.scope.declaredBy(statement);
      const index = declaration && context.indices.get(declaration);
      if (index !== undefined) model.boundaries[index].settings = settings;
    });
    this.each(['State'], (node, statement) =>
      this.register(statement, model.states, this.stateOf(node, statement)),
    );
  }

  private lowerResults(): void {
    const { context, model } = this;
    this.each(['Title'], (node) => {
      model.title = node.text;
    });
    this.each(['Output'], (node, statement) =>
      this.register(statement, model.outputs, this.outputOf(node, statement)),
    );
    const drawn = drawnLets(context);
    if (drawn.length > 0) model.drawnLets = drawn;
    this.each(['Study'], (node) => {
      this.study = lowerStudy(context, node);
    });
  }

  private each<Type extends ast.Statement['$type']>(
    types: Type[],
    lower: (node: NodeOf<Type>, statement: ParsedStatement) => void,
  ): void {
    for (const statement of this.statements) {
      const { node, keyword } = statement;
      if (!node || !types.includes(node.$type as Type)) continue;
      const isDone = this.context.attempt(() => {
        lower(node as NodeOf<Type>, statement);
        return true;
      });
      if (!isDone) this.context.unsound.add(keyword);
    }
  }

  private isFirstOfItsSort(): (statement: ParsedStatement) => boolean {
    const firstLines = new Map<string, number>();
    return ({ keyword, tokens, node }) => {
      if (!node || !SINGLE_STATEMENTS.includes(keyword)) return true;
      const source = sourceOfTokens(tokens[0]);
      const line = firstLines.get(keyword);
      if (line === undefined) firstLines.set(keyword, source.line);
      else
        this.context.report(
          codes.error(
            'duplicate-statement',
            source,
            `A model has one \`${keyword}\`, and there is one on line ${line}. Keep one of them.`,
          ),
        );
      return line === undefined;
    };
  }

  /** Adds what a statement declares to its list, unless it is a second one of its name. */
  private register<T>(statement: ParsedStatement, list: T[], item: T): void {
    const declaration = this.context.scope.declaredBy(statement);
    if (!declaration) throw new AlreadyReported();
    this.context.indices.set(declaration, list.push(item) - 1);
  }

  /** With the settings that are sound. */
  private block(head: Head, node: ast.Block | undefined): Block {
    const { block, isSound } = lowerBlock(this.context, head, node);
    if (!isSound) this.context.unsound.add(head.keyword);
    return block;
  }

  /** For a block that is of no use with a setting missing. */
  private soundBlock(head: Head, node: ast.Block, kindSource?: Source): Block {
    const { block, isSound } = lowerBlock(this.context, head, node, kindSource);
    if (!isSound) throw new AlreadyReported();
    return block;
  }

  private addPatchBlock(blocks: PatchBlock[], keyword: string, block: Block, labels: ast.Label[]): void {
    const { context } = this;
    const general = labels.length === 0 && blocks.find((each) => !each.patches);
    if (general) {
      const message = `There is a \`${keyword}\` for every patch on line ${general.source.line} already. Give this one its patches with \`in\`.`;
      throw codes.fault('duplicate-statement', block.source, message);
    }
    const patches = labels.map((label) => {
      const patch = lowerPatchName(context, label);
      const rival = blocks.find((each) => each.patches?.includes(patch));
      if (!rival) return patch;
      const message = `\`${label.text}\` has its \`${keyword}\` on line ${rival.source.line} already. Name it in one of them.`;
      throw codes.fault('duplicate-statement', context.sourceOf(label), message);
    });
    blocks.push(labels.length > 0 ? { ...block, patches: [...new Set(patches)] } : block);
  }

  private stateOf(node: ast.State, statement: ParsedStatement): State {
    const { settings, source } = this.soundBlock(plainHead(statement), node.block);
    if (!settings.start || !settings.rate) throw new AlreadyReported();
    return {
      name: node.name,
      start: numberOf(settings.start),
      rate: expressionsOf(settings.rate)[0],
      source,
    };
  }

  private outputOf(node: ast.Output, statement: ParsedStatement): Output {
    const { context } = this;
    const declaration = context.scope.declaredBy(statement);
    const term = declaration && lowerDefinition(context, declaration);
    if (!term) throw new AlreadyReported();
    this.warnOfHiddenOutputs(node);
    checkDependence(context, node.value, term, { user: 'An output', ...OF_RESULTS });
    checkFinite(term, 'An output');
    const { name, source } = declaration;
    if (term.type === 'vector') return { name, value: term.components, source };
    if (term.type === 'number' || term.type === 'boolean') return { name, value: term.expr, source };
    throw wrongType(term, 'An output', 'a number or a vector');
  }

  private warnOfHiddenOutputs(node: ast.Output): void {
    const { values, outputs } = this.context.scope;
    for (const name of namesIn(node.value)) {
      const meaning = this.context.scope.resolve(name);
      const value = values.get(name.text);
      const isHidden = meaning.is === 'declared' && meaning.declaration === value && outputs.has(name.text);
      if (!isHidden || name.text === node.name) continue;
      const message = `This is the \`${value.kind}\` on line ${value.source.line}, and not the output of the same name. Rename one to use the output.`;
      this.context.report(codes.warning('shadowed-name', this.context.sourceOf(name), message));
    }
  }
}

function plainHead({ keyword, name, tokens }: ParsedStatement): Head {
  return { keyword, kind: keyword, source: sourceOfTokens(tokens[name === undefined ? 0 : 1]) };
}
