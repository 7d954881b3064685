import { URI, type LangiumDocument, type TextDocument } from 'langium';
import { checkLoaded } from '../grammar/lowering/check.ts';
import { codes, internalMessage } from '../grammar/lowering/codes.ts';
import type { Context } from '../grammar/lowering/context.ts';
import { lowerSyntax, type LoadedModel } from '../grammar/lowering/load.ts';
import type { IgaParser, Syntax } from '../grammar/syntax/parser.ts';
import type { ModelCheck } from '../solver/check.ts';
import { START_OF_FILE } from '../solver/diagnostics/diagnostic.ts';
import { findOccurrences, type Occurrence } from './occurrences.ts';

/** All that is known of one version of a document. The costly parts are computed when first asked for. */
export class Analysis {
  /** The editor's own document, which moves on when the user types. */
  readonly document: TextDocument;
  readonly version: number;
  readonly syntax: Syntax;
  readonly context: Context;
  readonly loaded: LoadedModel;
  private cachedCheck: ModelCheck | undefined;
  private cachedOccurrences: Occurrence[] | undefined;

  constructor(document: TextDocument, syntax: Syntax) {
    const uri = URI.parse(document.uri);
    const { loaded, context } = lowerSyntax(syntax, { path: uri.scheme === 'file' ? uri.fsPath : undefined });
    this.document = document;
    this.version = document.version;
    this.syntax = syntax;
    this.context = context;
    this.loaded = loaded;
  }

  /** The geometry and the mesh as far as they are sound, and every diagnostic, the text's own included. */
  get check(): ModelCheck {
    try {
      this.cachedCheck ??= checkLoaded(this.loaded, { quick: true });
    } catch (error) {
      const fault = codes.error('internal-error', START_OF_FILE, internalMessage(error));
      this.cachedCheck = { diagnostics: [fault, ...this.loaded.diagnostics] };
    }
    return this.cachedCheck;
  }

  get occurrences(): Occurrence[] {
    this.cachedOccurrences ??= findOccurrences(this.context);
    return this.cachedOccurrences;
  }
}

/** Keeps the latest analysis of each open document. */
export class Analyses {
  private readonly parser: IgaParser;
  private readonly latest = new Map<string, Analysis>();

  constructor(parser: IgaParser) {
    this.parser = parser;
  }

  of(document: LangiumDocument): Analysis {
    return this.ofText(document.textDocument);
  }

  /** Always of the current text, even if Langium's build has not caught up with it. */
  ofText(document: TextDocument): Analysis {
    const text = document.getText();
    const known = this.latest.get(document.uri);
    if (known?.version === document.version && known.syntax.text === text) return known;
    const analysis = new Analysis(document, this.parser.parseModel(text));
    this.latest.set(document.uri, analysis);
    return analysis;
  }

  /** For a document that has closed, or whose imported files have changed. */
  forget(uri: string): void {
    this.latest.delete(uri);
  }
}
