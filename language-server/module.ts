import {
  DefaultServiceRegistry,
  DefaultWorkspaceManager,
  inject,
  type LangiumCoreServices,
  type Module,
} from 'langium';
import { createDefaultModule, createDefaultSharedModule, DefaultDocumentUpdateHandler } from 'langium/lsp';
import type {
  LangiumServices,
  LangiumSharedServices,
  PartialLangiumServices,
  PartialLangiumSharedServices,
} from 'langium/lsp';
import { NodeFileSystem } from 'langium/node';
import type { Connection } from 'vscode-languageserver';
import { IgaGeneratedModule, IgaGeneratedSharedModule } from '../grammar/generated/module.ts';
import { SyntaxModule } from '../grammar/syntax/module.ts';
import type { IgaParser } from '../grammar/syntax/parser.ts';
import { Analyses } from './analysis.ts';
import { codeActions } from './features/code-actions.ts';
import { codeLenses } from './features/code-lenses.ts';
import { complete, COMPLETION_TRIGGERS } from './features/completion.ts';
import { definition, fileLinks } from './features/definition.ts';
import { diagnostics } from './features/diagnostics.ts';
import { foldingRanges } from './features/folding.ts';
import { formattingEdits } from './features/formatting.ts';
import { hover } from './features/hover.ts';
import { inlayHints, SolvedOutputs } from './features/inlay-hints.ts';
import { outline } from './features/outline.ts';
import { highlights, references } from './features/references.ts';
import { prepareRename, rename } from './features/rename.ts';
import { SEMANTIC_LEGEND, semanticTokens } from './features/semantic-tokens.ts';
import { signatureHelp } from './features/signature-help.ts';

interface AddedServices {
  iga: { Analyses: Analyses; SolvedOutputs: SolvedOutputs };
}

export type IgaServices = LangiumServices & AddedServices;

/** Each feature is a function of a document's `Analysis`. This hands them to Langium. */
const IgaModule: Module<IgaServices, PartialLangiumServices & AddedServices> = {
  iga: {
    Analyses: (services) => new Analyses(services.parser.LangiumParser as IgaParser),
    SolvedOutputs: () => new SolvedOutputs(),
  },
  validation: {
    DocumentValidator: ({ iga }) => ({
      validateDocument: async (document) => diagnostics(iga.Analyses.of(document)),
    }),
  },
  lsp: {
    CompletionProvider: ({ iga }) => ({
      completionOptions: { triggerCharacters: COMPLETION_TRIGGERS },
      getCompletion: (document, { position }) => ({
        isIncomplete: false,
        items: complete(iga.Analyses.of(document), position),
      }),
    }),
    HoverProvider: ({ iga }) => ({
      getHoverContent: (document, { position }) => hover(iga.Analyses.of(document), position),
    }),
    DefinitionProvider: ({ iga }) => ({
      getDefinition: (document, { position }) => definition(iga.Analyses.of(document), position),
    }),
    DocumentLinkProvider: ({ iga }) => ({
      getDocumentLinks: (document) => fileLinks(iga.Analyses.of(document)),
    }),
    ReferencesProvider: ({ iga }) => ({
      findReferences: (document, { position, context }) =>
        references(iga.Analyses.of(document), position, context.includeDeclaration),
    }),
    DocumentHighlightProvider: ({ iga }) => ({
      getDocumentHighlight: (document, { position }) => highlights(iga.Analyses.of(document), position),
    }),
    RenameProvider: ({ iga }) => ({
      prepareRename: (document, { position }) => prepareRename(iga.Analyses.of(document), position),
      rename: (document, { position, newName }) => rename(iga.Analyses.of(document), position, newName),
    }),
    DocumentSymbolProvider: ({ iga }) => ({ getSymbols: (document) => outline(iga.Analyses.of(document)) }),
    FoldingRangeProvider: ({ iga }) => ({
      getFoldingRanges: (document) => foldingRanges(iga.Analyses.of(document)),
    }),
    SemanticTokenProvider: ({ iga }) => ({
      ...SEMANTIC_LEGEND,
      semanticHighlight: (document) => semanticTokens(iga.Analyses.of(document)),
      semanticHighlightRange: (document, { range }) => semanticTokens(iga.Analyses.of(document), range),
      semanticHighlightDelta: (document) => semanticTokens(iga.Analyses.of(document)),
    }),
    SignatureHelp: ({ iga }) => ({
      signatureHelpOptions: { triggerCharacters: ['(', ','] },
      provideSignatureHelp: (document, { position }) => signatureHelp(iga.Analyses.of(document), position),
    }),
    Formatter: ({ iga }) => ({
      formatDocument: (document, { options }) => formattingEdits(iga.Analyses.of(document), options),
      formatDocumentRange: (document, { options, range }) =>
        formattingEdits(iga.Analyses.of(document), options, range),
      formatDocumentOnType: () => [],
      formatOnTypeOptions: undefined,
    }),
    CodeActionProvider: ({ iga }) => ({
      getCodeActions: (document, { range }) => codeActions(iga.Analyses.of(document), range),
    }),
    CodeLensProvider: ({ iga }) => ({ provideCodeLens: (document) => codeLenses(iga.Analyses.of(document)) }),
    InlayHintProvider: ({ iga }) => ({
      getInlayHints: (document, { range }) => inlayHints(iga.Analyses.of(document), iga.SolvedOutputs, range),
    }),
  },
};

/** Models do not refer to one another, so only open ones are read, and no folder is searched. */
class OpenDocumentsOnly extends DefaultWorkspaceManager {
  protected override async traverseFolder(): Promise<void> {}
}

/** Langium would watch every file of the workspace, and read each one that changes as a model. */
class NoWorkspaceWatching extends DefaultDocumentUpdateHandler {
  protected override getWatchers(): [] {
    return [];
  }

  override didChangeWatchedFiles(): void {}
}

/** Every document that the client sends is a model, though it be untitled or have another extension. */
class OneLanguage extends DefaultServiceRegistry {
  override getServices(): LangiumCoreServices {
    return this.all[0];
  }
}

const IgaSharedModule: Module<LangiumSharedServices, PartialLangiumSharedServices> = {
  ServiceRegistry: (services) => new OneLanguage(services),
  lsp: { DocumentUpdateHandler: (services) => new NoWorkspaceWatching(services) },
  workspace: { WorkspaceManager: (services) => new OpenDocumentsOnly(services) },
};

export function createIgaServices(connection: Connection): IgaServices {
  const context = { connection, ...NodeFileSystem };
  const shared = inject(createDefaultSharedModule(context), IgaGeneratedSharedModule, IgaSharedModule);
  const services = inject(createDefaultModule({ shared }), IgaGeneratedModule, SyntaxModule, IgaModule);
  shared.ServiceRegistry.register(services);
  return services;
}
