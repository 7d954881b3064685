import path from 'node:path';
import * as vscode from 'vscode';
import { vtkSeries, vtuChunks } from '../../solver/formats/vtk.ts';
import type { Result } from '../../solver/results/result.ts';
import { fileName } from '../documents.ts';
import { askForTarget, saveBeside, writeFile } from '../saving.ts';
import { renderReport } from '../webview/report/results-report.ts';

export function exportReport(uri: vscode.Uri, result: Result): Promise<void> {
  return saveBeside(uri, '.html', renderReport(result, fileName(uri)));
}

/** A .vtu file holds the last step; a .pvd file lists one such file for each step. */
export async function exportVtk(uri: vscode.Uri, { picture, steps }: Result): Promise<void> {
  const frame = steps.findLast((step) => step.frame)?.frame;
  if (!picture || !frame) throw new Error('This solve has no fields to export.');
  const target = await askForTarget(uri, steps.length > 1 ? '.pvd' : '.vtu', {
    title: 'Export Fields in Single Precision (iga solve --vtk writes double)',
    filters: { VTK: ['vtu', 'pvd'] },
  });
  if (!target) return;
  const { name, ext, base } = path.posix.parse(target.path);
  const isSeries = ext.toLowerCase() === '.pvd';
  const files = isSeries
    ? vtkSeries(name, picture, steps)
    : [{ name: base, chunks: vtuChunks(picture, frame) }];
  for (const file of files) {
    if (!(await writeFile(vscode.Uri.joinPath(target, '..', file.name), file.chunks, [uri.fsPath]))) return;
  }
}
