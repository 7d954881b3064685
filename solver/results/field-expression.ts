import { Evaluator } from '../assembly/evaluator.ts';
import { mapDistinct } from '../cache.ts';
import type { Source } from '../diagnostics/diagnostic.ts';
import { substitute } from '../expression/build.ts';
import { differentiate } from '../expression/differentiate.ts';
import { fieldsOf, usesVariable, type Expr, type Field, type Variables } from '../expression/expression.ts';
import type { Solution, View } from '../problem/problem.ts';
import { codes } from './codes.ts';

/** Expressions in result fields, made ready to evaluate on a view's domain. */
export interface FieldExpression {
  /** For each patch. */
  evaluators: Evaluator[];
  /** The domain's fields that they read. */
  fields: Field[];
  /** The variables, with the free levels of pressure that the expressions read. */
  variablesFor: (solution: Solution, variables: Variables) => Variables;
}

/** Throws a ModelError, at the given place, if the view lacks a field. */
export function resolveFields(exprs: readonly Expr[], view: View, source: Source): FieldExpression {
  const fields: Field[] = [];
  const levels = Object.entries(view.levels ?? {});
  const levelNames = levels.map(([name]) => name);
  let readsLevels = false;
  const evaluators = mapDistinct(view.fields, (table) => {
    const exactTable = view.exactFields[view.fields.indexOf(table)];
    const resolved = substitute(exprs, (leaf) => {
      if (leaf.kind !== 'field') return undefined;
      const definition = (leaf.exact ? exactTable : table)[leaf.name];
      if (!definition) throw missingField(leaf, view, source);
      return leaf.by.split('').reduce((expr, coordinate) => differentiate(expr, coordinate), definition);
    });
    fields.push(...fieldsOf(resolved));
    readsLevels ||= levels.length > 0 && usesVariable(resolved, levelNames);
    return new Evaluator(resolved);
  });
  const unfit = fields.map((each) => view.whyUnfit?.(each)).find((reason) => reason !== undefined);
  if (unfit) throw codes.fault('missing-field', source, unfit);
  const variablesFor = (solution: Solution, variables: Variables): Variables => {
    if (!readsLevels) return variables;
    const values = levels.map(([name, levelOf]) => [name, levelOf(solution, variables)]);
    return { ...variables, ...Object.fromEntries(values) };
  };
  return { evaluators, fields, variablesFor };
}

export function hasField({ name, exact }: Field, view: View): boolean {
  return (exact ? view.exactFields : view.fields).every((table) => table[name]);
}

function missingField(leaf: Field, view: View, source: Source): Error {
  const { name } = leaf;
  if (leaf.exact && hasField({ ...leaf, exact: false }, view)) {
    const remedy =
      name.startsWith('u') || name.startsWith('stretch') || name === 'shear_rate'
        ? 'u'
        : 'the stresses, or u (with p, if the material is incompressible)';
    return codes.fault(
      'missing-exact',
      source,
      `The exact ${name} is not known. In an \`exact\` block, give ${remedy}.`,
    );
  }
  const owners: Partial<Record<string, string>> = {
    psi: '`formulation stream` or `stokes`, in 2D',
    airy_function: '`formulation airy`',
  };
  const reason =
    view.whyMissing?.(name) ?? (owners[name] ? `It comes with ${owners[name]}.` : 'Ask for another field.');
  return codes.fault('missing-field', source, `This solution has no field ${name}. ${reason}`);
}
