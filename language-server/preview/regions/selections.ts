// How a new boundary selects a curve of a region.
import { TextDocument } from 'langium';
import { standaloneParser } from '../../../grammar/syntax/module.ts';
import { rangeOf } from '../../../grammar/syntax/ranges.ts';
import { endOf, sourceOfTokens, startOf, startsWithin } from '../../../grammar/syntax/tokens.ts';
import {
  attempt,
  type Diagnostic,
  type Fix,
  type Report,
  type Source,
} from '../../../solver/diagnostics/diagnostic.ts';
import { isSide, partMeasure } from '../../../solver/geometry/parts.ts';
import { selectParts } from '../../../solver/geometry/search/selection.ts';
import type { Geometry } from '../../../solver/geometry/geometry.ts';
import type { Part, Value } from '../../../solver/model/model.ts';
import { startingVariables } from '../../../solver/model/values.ts';
import { Analysis } from '../../analysis.ts';
import { draftOf } from '../draft.ts';
import { WrittenNumbers, writtenOut } from '../written-numbers.ts';
import { conditionsFor } from './conditions.ts';
import { curvesOf, regionsOf, type RegionCurve } from './curves.ts';
import { kindOfCurve, ownNames } from './views.ts';

export interface CurveSelection {
  /** `on bracket.pin`, or `where x == 0`. */
  text: string;
  /** They give the curve the name that `text` uses. */
  edits: Fix['edits'];
}

function freeName({ context: { scope } }: Analysis, stem: string): string {
  let number = 1;
  while (scope.values.has(stem + number) || scope.outputs.has(stem + number)) number++;
  return stem + number;
}

/** Before the statement that has this text, and the comments that lead up to it. */
function newLet({ syntax }: Analysis, user: Source, name: string, value: string): Fix['edits'][number] {
  const statements = syntax.statements.map(({ tokens }) => sourceOfTokens(tokens[0], tokens.at(-1)));
  const index = statements.findIndex((statement) => startsWithin(user, statement));
  const previousLine = index > 0 ? statements[index - 1].endLine : 0;
  let place = startOf(statements[index]);
  for (const comment of syntax.comments.toReversed()) {
    if (comment.endLine === place.line - 1 && comment.startLine! > previousLine && index > 0)
      place = startOf(sourceOfTokens(comment));
  }
  return { source: place, text: `let ${name} = ${value}\n` };
}

/** Moves a figure into a `let`, or writes a `line()` between two corners. */
function naming(analysis: Analysis, curve: RegionCurve, text: WrittenNumbers): CurveSelection[] {
  const [path, next] = curve.pieces[0].written ?? [];
  if (!path) return [];
  const name = freeName(analysis, curve.names.includes('holes') && !next ? 'hole' : kindOfCurve(curve));
  const selection = `on ${curve.region.name}.${name}`;
  if (!next) {
    const source = writtenOut(path[path.length - 1]);
    const figure = analysis.document.getText(rangeOf(source));
    return [{ text: selection, edits: [newLet(analysis, source, name, figure), { source, text: name }] }];
  }
  // From the innermost list that holds both corners. Between two copies there is only the list that is copied.
  const parting = path.findIndex((value, depth) => value !== next[depth]);
  return path.slice(Math.max(1, parting)).flatMap((item: Value, k): CurveSelection[] => {
    if (text.itemsOf(path[Math.max(1, parting) + k - 1]).length === 0) return [];
    const line = { source: endOf(item.source), text: `, ${name}` };
    return [{ text: selection, edits: [newLet(analysis, item.source, name, 'line()'), line] }];
  });
}

function measureOf(geometry: Geometry, parts: readonly Part[]): number {
  return parts.reduce((total, part) => total + partMeasure(geometry, part), 0);
}

/** The measure of the sides that a selection takes once it is written, or 0 if it is at fault. */
function measureTaken({ document }: Analysis, { text, edits }: CurveSelection): number {
  const changes = edits.map((edit) => ({ range: rangeOf(edit.source), newText: edit.text }));
  const edited = `${TextDocument.applyEdits(document, changes)}\nboundary _tried ${text}\n`;
  const trial = new Analysis(
    TextDocument.create(document.uri, 'iga', 0, edited),
    standaloneParser().parseModel(edited),
  );
  const { model, geometry } = draftOf(trial.loaded.model);
  const selection = model.boundaries.find(({ name }) => name === '_tried')?.selection;
  if (!geometry || !selection) return 0;
  const faults: Diagnostic[] = [];
  const note: Report = (fault) => faults.push(fault);
  const parts = attempt(note, () => selectParts(geometry, selection, startingVariables(model), note)) ?? [];
  return faults.length === 0 ? measureOf(geometry, parts.filter(isSide)) : 0;
}

/**
 * For the curve with this place in the scene, the first of: a name that it has, a name that it is given, and a
 * condition. Each is tried out, and must take that curve alone. Undefined if none does.
 */
export function selectionFor(analysis: Analysis, index: number): CurveSelection | undefined {
  const { model } = analysis.loaded;
  const { geometry } = draftOf(model, analysis.check);
  const curves = geometry && regionsOf(model, geometry).flatMap((each) => curvesOf(each, geometry.dimension));
  const curve = curves?.at(index);
  if (!geometry || !curve) return undefined;
  const named = ownNames(curve).map((name) => ({ text: `on ${curve.region.name}.${name}`, edits: [] }));
  if (curve.pieces.length === 0) return named[0];
  const conditions = conditionsFor(curve, startingVariables(model)).map((each) => ({
    text: `where ${each}`,
    edits: [],
  }));
  const wanted = measureOf(geometry, curve.parts);
  return [...named, ...naming(analysis, curve, new WrittenNumbers(analysis.context)), ...conditions].find(
    (selection) => Math.abs(measureTaken(analysis, selection) - wanted) < 1e-4 * wanted,
  );
}
