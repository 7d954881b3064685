import type { Command } from 'commander';
import { checkLoaded } from '../grammar/lowering/check.ts';
import { summaryOf } from '../solver/analysis/prepare.ts';
import { hasErrors, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import type { GeometrySummary } from '../solver/results/result.ts';
import { geometryOfFile } from './geometry.ts';
import {
  asModelIfDrawing,
  type InputFile,
  type InputOptions,
  loadInput,
  readGeometryInput,
  readInput,
  withModelOptions,
} from './input.ts';
import { statusOf, type Invocation, type Outcome } from './outcome.ts';
import { sizeLine } from './summary.ts';

export function addCheck(program: Command, { tell }: Invocation): void {
  withModelOptions(program.command('check'))
    .description('find every fault that can be known without solving')
    .argument('<file>', 'a model, a geometry file (.g2, .txt, .xml, .mesh) or a drawing (.dxf, .svg)')
    .action((file: string, options: InputOptions) => {
      const input = asModelIfDrawing(readInput(file));
      tell(input.isModel ? checkModelFile(input, options) : checkGeometryFile(input, options));
    });
}

function checkModelFile(input: InputFile, options: InputOptions): Outcome {
  const { diagnostics, summary, unknowns } = checkLoaded(loadInput(input, options));
  return outcomeOf(input, diagnostics, summary, unknowns);
}

function checkGeometryFile(input: InputFile, options: InputOptions): Outcome {
  const { contents, diagnostics } = readGeometryInput(input, options);
  const geometry = geometryOfFile(contents, (each) => diagnostics.push(each));
  if (!geometry) return outcomeOf(input, diagnostics);
  const outcome = outcomeOf(input, diagnostics, summaryOf(geometry));
  const names = contents.boundaries.map(({ name }) => name);
  if (names.length > 0) outcome.lines?.push(`Boundaries: ${names.join(', ')}`);
  return outcome;
}

function outcomeOf(
  source: InputFile,
  diagnostics: Diagnostic[],
  geometry?: GeometrySummary,
  unknowns?: number,
): Outcome {
  const lines =
    geometry && !hasErrors(diagnostics) ? [`${source.file}: no errors`, sizeLine(geometry, unknowns)] : [];
  return { status: statusOf(diagnostics), diagnostics, source, json: { geometry, unknowns }, lines };
}
