import { apply, field, isConstant } from '../expression/build.ts';
import { divergence } from '../expression/calculus.ts';
import type { Expr } from '../expression/expression.ts';
import { magnitude } from '../expression/tensor.ts';
import { FIELDS } from '../model/fields.ts';
import { motionField } from '../problem/fields.ts';
import type { FieldTable, View } from '../problem/problem.ts';
import { comparisonsOf } from './error-norms.ts';
import { hasField } from './field-expression.ts';
import type { PictureField } from './result.ts';

/** The fields worth a picture: those that the solution has, and that are not zero by definition. */
export function picturedFields(view: View): (PictureField & { expr: Expr })[] {
  const { dimension } = view.domain;
  const isShown = (name: string): boolean => {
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
        expr: divergence(u),
      });
  }
  for (const { name, squaredError } of comparisonsOf(view)) {
    const doc = `How far ${name} is from the exact solution.`;
    if (name !== 'grad(u)')
      pictured.push({ name: `error(${name})`, doc, signed: false, expr: apply('sqrt', squaredError) });
  }
  return pictured;
}
