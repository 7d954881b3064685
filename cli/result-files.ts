import path from 'node:path';
import { writeAtomically } from '../solver/formats/atomic-write.ts';
import { csvText } from '../solver/formats/csv.ts';
import { vtkSeries, vtuChunks } from '../solver/formats/vtk.ts';
import type { Result } from '../solver/results/result.ts';

/** Writes a result with at least one step to the file that an option names. */
type Writer = (file: string, result: Result, inputs: readonly string[]) => void | Promise<void>;

export const RESULT_FILES = {
  html: async (file, result, inputs) => {
    const { renderReport } = await import('../extension/report.ts');
    writeAtomically(file, renderReport(result, path.basename(inputs[0])), inputs);
  },
  vtk: (file, { picture, steps }, inputs) => {
    const frame = steps.findLast((step) => step.frame)?.frame;
    if (!picture || !frame) throw new Error('the solve gave no fields to write');
    const { dir, name, ext } = path.parse(file);
    if (ext.toLowerCase() !== '.pvd') return writeAtomically(file, vtuChunks(picture, frame), inputs);
    for (const part of vtkSeries(name, picture, steps))
      writeAtomically(path.join(dir, part.name), part.chunks, inputs);
  },
  csv: async (file, result, inputs) => {
    const { outputRows } = await import('../extension/webview/results/tables.ts');
    writeAtomically(file, csvText(outputRows(result)), inputs);
  },
} satisfies Record<string, Writer>;

export type ResultFormat = keyof typeof RESULT_FILES;
