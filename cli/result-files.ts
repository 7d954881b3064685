import path from 'node:path';
import type { Command } from 'commander';
import { START_OF_FILE, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { writeAtomically } from '../solver/formats/atomic-write.ts';
import { csvText } from '../solver/formats/csv.ts';
import { vtkSeries, vtuChunks } from '../solver/formats/vtk.ts';
import { matrixMarketChunks } from '../solver/linear/matrix-market.ts';
import type { Result } from '../solver/results/result.ts';
import type { SolveOptions } from '../solver/solve.ts';
import { codes } from './codes.ts';
import { wrongUsage } from './outcome.ts';
import { attemptWrite, checkTargets } from './writing.ts';

export interface FileFlags {
  html?: string;
  vtk?: string;
  csv?: string;
  matrix?: string;
}

export function withFileOptions(command: Command): Command {
  return command
    .option('--html <file>', 'write the results page as one self-contained file')
    .option('--vtk <file>', 'write the fields for ParaView: the last step to a .vtu, every step to a .pvd')
    .option('--csv <file>', 'write the outputs, a row for each step')
    .option('--matrix <file>', "write the first system's matrix, as Matrix Market");
}

/** The files that a solve is asked to write. One that fails costs neither the others nor the printed numbers. */
export class ResultFiles {
  readonly written: string[] = [];
  readonly faults: Diagnostic[] = [];
  private readonly flags: FileFlags;
  /** The model first. */
  private readonly inputs: readonly string[];
  private readonly pending: Set<string>;

  /** Refuses what can be foreseen to fail. */
  constructor(flags: FileFlags, inputs: readonly string[]) {
    const targets = [flags.html, flags.vtk, flags.csv, flags.matrix].filter((each) => each !== undefined);
    checkTargets(targets, inputs);
    if (flags.vtk !== undefined && !/\.(vtu|pvd)$/i.test(flags.vtk)) {
      throw wrongUsage(
        'ParaView goes by the ending, so give --vtk a .vtu file for the last step, or a .pvd file for every step.',
      );
    }
    this.flags = flags;
    this.inputs = inputs;
    this.pending = new Set(targets);
  }

  /** What the solve has to provide. The matrix is written as it passes, since the solver reuses its memory. */
  get solveOptions(): Pick<SolveOptions, 'pictures' | 'onMatrix'> {
    const { html, vtk, matrix } = this.flags;
    return {
      pictures: vtk === undefined ? html !== undefined : 'double',
      onMatrix:
        matrix === undefined
          ? undefined
          : (system) =>
              this.save(matrix, (file) => writeAtomically(file, matrixMarketChunks(system), this.inputs)),
    };
  }

  async write(result: Result): Promise<void> {
    const { html, vtk, csv } = this.flags;
    const { inputs } = this;
    if (result.steps.length === 0) return;
    if (html !== undefined) {
      const { renderReport } = await import('../extension/webview/report/results-report.ts');
      this.save(html, (file) =>
        writeAtomically(file, renderReport(result, path.basename(inputs[0])), inputs),
      );
    }
    if (csv !== undefined) {
      const { outputRows } = await import('../extension/webview/results/tables.ts');
      this.save(csv, (file) => writeAtomically(file, csvText(outputRows(result)), inputs));
    }
    const { picture, steps } = result;
    const frame = steps.findLast((step) => step.frame)?.frame;
    if (picture && frame) {
      this.save(vtk, (file) => {
        const { dir, name, ext } = path.parse(file);
        const parts = /pvd/i.test(ext)
          ? vtkSeries(name, picture, steps)
          : [{ name: name + ext, chunks: vtuChunks(picture, frame) }];
        for (const part of parts) writeAtomically(path.join(dir, part.name), part.chunks, inputs);
      });
    }
    for (const file of this.pending) {
      this.faults.push(
        codes.warning('unwritable-file', START_OF_FILE, `The solve gave nothing to write to ${file}.`),
      );
    }
  }

  /** Each file is tried once. */
  private save(file: string | undefined, write: (file: string) => void): void {
    if (file === undefined || !this.pending.delete(file)) return;
    const fault = attemptWrite(() => write(file));
    if (fault) this.faults.push(fault);
    else this.written.push(file);
  }
}
