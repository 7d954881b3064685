import type { AstNode } from 'langium';
import {
  ModelError,
  START_OF_FILE,
  type Diagnostic,
  type Source,
} from '../../solver/diagnostics/diagnostic.ts';
import type { Part } from '../../solver/model/model.ts';
import type * as ast from '../generated/ast.ts';
import { MOST_FAULTS, type Syntax } from '../syntax/parser.ts';
import { sourceOfRange } from '../syntax/ranges.ts';
import { Budget } from './budget.ts';
import { AlreadyReported, codes } from './codes.ts';
import { Scope, type Declaration } from './scope.ts';
import type { Term } from './terms.ts';

/** What one lowering of a text knows so far. */
export class Context {
  readonly syntax: Syntax;
  /** The model's file, which other files are relative to. */
  readonly path: string | undefined;
  readonly scope: Scope;
  readonly hasExact: boolean;
  budget = new Budget();
  readonly diagnostics: Diagnostic[] = [];
  /** The files that were read or looked for, each with where it is named and its stamp at the time. */
  readonly inputs = new Map<string, { source: Source; stamp: string }>();
  /** Each `let` and output that has been lowered. Undefined for one that has a fault. */
  readonly terms = new Map<Declaration, Term | undefined>();
  /** The names that were read as words, each with the meaning it has in its place. */
  readonly words = new Map<ast.Name, string>();
  /** The first words of the statements that are broken or have a fault. */
  readonly unsound = new Set<string>();
  /** Indices into the model's lists. What has a fault is not in them. */
  readonly indices = new Map<Declaration, number>();
  /** The sides of each imported boundary, by its name. */
  readonly importedParts = new Map<string, Part[]>();
  /** The indices of the patches that are regions. */
  readonly regions = new Set<number>();
  /** Undefined while no sound patch tells. */
  dimension: 2 | 3 | undefined;
  isGeometryLowered = false;
  isAxisymmetric = false;
  /** Gives a boundary's index. Absent until the model's boundaries are known. */
  indexOfBoundary: ((boundary: Declaration) => number | undefined) | undefined;
  private errorCount = 0;
  private readonly standIns = new WeakMap<object, Source>();

  constructor(syntax: Syntax, path: string | undefined) {
    this.syntax = syntax;
    this.path = path;
    this.hasExact = !syntax.isWhole || syntax.statements.some(({ keyword }) => keyword === 'exact');
    this.scope = new Scope(syntax, this.report);
  }

  /** An import failed, so any patch or boundary may exist. */
  get lacksImport(): boolean {
    return this.unsound.has('import');
  }

  readonly report = (diagnostic: Diagnostic): void => {
    this.diagnostics.push(diagnostic);
    if (diagnostic.severity === 'error') this.errorCount++;
  };

  /** For what cannot be lowered without it, such as `grad`. */
  requireDimension(source: Source): 2 | 3 {
    if (this.dimension !== undefined) return this.dimension;
    if (this.isGeometryLowered) throw new AlreadyReported();
    throw codes.fault(
      'wrong-dependence',
      source,
      'The geometry cannot use this, which needs the geometry itself.',
    );
  }

  /** Runs one step. If it meets a fault, that is reported and the other steps go on, up to a point. */
  attempt<T>(step: () => T): T | undefined {
    if (this.errorCount > MOST_FAULTS) return undefined;
    try {
      return step();
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (!(error instanceof AlreadyReported)) this.report(error.diagnostic);
      return undefined;
    }
  }

  /** Replaces a `let`'s value by an expression from elsewhere, and returns where its faults are marked. */
  override(declaration: Declaration, value: ast.Expression): Source {
    const source = declaration.value ? this.sourceOf(declaration.value) : declaration.source;
    this.markAt(value, source);
    declaration.value = value;
    return source;
  }

  /** Says where the faults of an expression from elsewhere are marked. */
  markAt({ $cstNode }: ast.Expression, source: Source): void {
    if ($cstNode) this.standIns.set($cstNode.root, source);
  }

  sourceOf({ $cstNode }: AstNode): Source {
    if (!$cstNode) return START_OF_FILE;
    return this.standIns.get($cstNode.root) ?? sourceOfRange($cstNode.range);
  }
}
