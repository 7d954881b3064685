import { attempt, type Report } from '../diagnostics/diagnostic.ts';
import { apply, field, isConstant } from '../expression/build.ts';
import type { Expr } from '../expression/expression.ts';
import { magnitude, trace } from '../expression/tensor.ts';
import type { Kinematics } from '../kinematics/kinematics.ts';
import { FIELDS } from '../model/fields.ts';
import { DERIVED_FIELDS } from '../problem/derived-fields.ts';
import { motionField } from '../problem/fields.ts';
import type { FieldTable, Setup, View } from '../problem/problem.ts';
import { codes } from './codes.ts';
import { comparisonsOf } from './error-norms.ts';
import { hasField, resolveFields } from './field-expression.ts';
import type { Queries } from './queries.ts';
import type { PictureField } from './result.ts';

type Pictured = PictureField & { expr: Expr };

/** Each let takes as much room in every frame as a field does. */
const MOST_LETS = 24;

/** The fields that a page derives by itself. A let of the same name hides one. */
export function derivedFields(view: View, stored: readonly PictureField[]): PictureField[] {
  return Object.keys(DERIVED_FIELDS)
    .filter((name) => hasField(field(name), view) && !stored.some((each) => each.name === name))
    .map((name) => ({ name, doc: FIELDS[name].doc, signed: FIELDS[name].signed }));
}

/** The lets that this solution has the fields for. One that has the name of a stored field is called `let NAME`. */
export function picturedLets(
  { model, report }: Setup,
  queries: Queries,
  stored: readonly Pictured[],
): Pictured[] {
  const pictured: Pictured[] = [];
  for (const { name, value, source } of model.drawnLets ?? []) {
    const leaveOut = (reason: string): void =>
      report(codes.info('not-drawn', source, `${name} is not drawn. ${reason}`));
    if (pictured.length === MOST_LETS) {
      leaveOut(`Pictures hold the first ${MOST_LETS} lets that depend on fields. Move it up to see it.`);
      break;
    }
    const explain: Report = ({ message }) => leaveOut(message);
    const resolved = attempt(explain, () => {
      queries.check([value]);
      return resolveFields(queries.withNames([value]), queries.view, source);
    });
    if (!resolved) continue;
    const isTaken =
      stored.some((each) => each.name === name) || (Object.hasOwn(FIELDS, name) && !FIELDS[name].follows);
    const doc = `The let on line ${source.line}.`;
    pictured.push({ name: isTaken ? `let ${name}` : name, doc, signed: true, expr: value });
  }
  return pictured;
}

/** The fields that frames hold: those that the solution has, and that are neither derived nor zero by definition. */
export function picturedFields(view: View, kinematics: Kinematics): Pictured[] {
  const { dimension } = view.domain;
  const isShown = (name: string): boolean => {
    if (Object.hasOwn(DERIVED_FIELDS, name)) return false;
    if (!hasField(field(name), view) || (dimension === 2 && FIELDS[name].outOfPlane)) return false;
    if (name === 'J') return view.finiteStrain;
    const isNil = (table: FieldTable): boolean => isConstant(table[name] as Expr, 0);
    return !['ep', 'ezz'].includes(name) || !view.fields.every(isNil);
  };
  const pictured = Object.keys(FIELDS)
    .filter(isShown)
    .map((name) => {
      return { name, doc: FIELDS[name].doc, signed: FIELDS[name].signed, expr: field(name) as Expr };
    });
  if (view.motion !== 'none') {
    const u = motionField(dimension);
    pictured.unshift({
      name: 'u',
      doc: `The magnitude of the ${view.motion}.`,
      signed: false,
      expr: magnitude(u),
    });
    if (!view.finiteStrain)
      pictured.push({
        name: 'div(u)',
        doc: `The divergence of the ${view.motion}.`,
        signed: true,
        expr: trace(kinematics.gradient(u)),
      });
  }
  for (const { name, squaredError } of comparisonsOf(view)) {
    const doc = `How far ${name} is from the exact solution.`;
    if (name !== 'grad(u)')
      pictured.push({ name: `error(${name})`, doc, signed: false, expr: apply('sqrt', squaredError) });
  }
  return pictured;
}
