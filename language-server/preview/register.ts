import { randomUUID } from 'node:crypto';
import { TextDocument } from 'langium';
import type { Connection } from 'vscode-languageserver';
import type { IgaParser } from '../../grammar/syntax/parser.ts';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { Analysis } from '../analysis.ts';
import type { IgaServices } from '../module.ts';
import { newBoundary } from './new-boundary.ts';
import { buildPreview } from './preview.ts';
import { NEW_BOUNDARY_REQUEST, packPreview, PREVIEW_REQUEST } from './protocol.ts';
import type { NewBoundary, NewBoundaryParams, PreviewParams, PreviewResponse } from './protocol.ts';
import { selectionFor } from './regions/selections.ts';
import type { Preview } from './scene.ts';

interface Shown {
  analysis: Analysis;
  revision: string;
  preview: Preview;
}

export function registerPreview(connection: Connection, services: IgaServices): void {
  const { Analyses: analyses } = services.iga;
  const documents = services.shared.workspace.TextDocuments;
  const parser = services.parser.LangiumParser as IgaParser;
  /** An open document is one object through all its edits, and goes when it closes. */
  const latest = new WeakMap<TextDocument, Shown>();

  function current(document: TextDocument): Shown {
    const analysis = analyses.ofText(document);
    const before = latest.get(document);
    if (before?.analysis === analysis) return before;
    const shown = {
      analysis,
      revision: randomUUID(),
      preview: buildPreview(analysis, before?.preview.scene),
    };
    latest.set(document, shown);
    return shown;
  }

  function tried(document: TextDocument, trial: NonNullable<PreviewParams['trial']>): Shown {
    const edits = trial.map(({ source, text }) => ({ range: rangeOf(source), newText: text }));
    const text = TextDocument.applyEdits(document, edits);
    const analysis = new Analysis(TextDocument.create(document.uri, 'iga', 0, text), parser.parseModel(text));
    return {
      analysis,
      revision: randomUUID(),
      preview: buildPreview(analysis, latest.get(document)?.preview.scene),
    };
  }

  connection.onRequest(PREVIEW_REQUEST, ({ uri, known, trial }: PreviewParams): PreviewResponse => {
    const document = documents.get(uri);
    if (!document) return null;
    const { revision, preview } = trial ? tried(document, trial) : current(document);
    return {
      version: document.version,
      revision,
      ...(revision !== known && { packed: packPreview(preview) }),
    };
  });

  connection.onRequest(NEW_BOUNDARY_REQUEST, ({ uri, curve }: NewBoundaryParams): NewBoundary | null => {
    const document = documents.get(uri);
    if (!document) return null;
    const analysis = analyses.ofText(document);
    return {
      ...newBoundary(analysis),
      selection: curve === undefined ? undefined : selectionFor(analysis, curve),
    };
  });
}
