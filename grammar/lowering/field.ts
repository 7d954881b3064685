import { ModelError, START_OF_FILE, type Report } from '../../solver/diagnostics/diagnostic.ts';
import { standaloneParser } from '../syntax/module.ts';
import { Budget } from './budget.ts';
import { codes } from './codes.ts';
import type { Context } from './context.ts';
import { checkDependence, lowerExpression } from './expressions.ts';
import { IN_BODY } from './queries.ts';
import { asNumeric, number, type Numeric } from './terms.ts';

/**
 * Lowers a text as if it stood before an `at`, in a model that has been lowered without errors. Its faults are
 * marked at the start of the file. Throws a ModelError.
 */
export function lowerField(context: Context, text: string, report: Report): Numeric {
  const node = standaloneParser().parseExpression(text);
  if ('code' in node) throw new ModelError(node);
  context.markAt(node, START_OF_FILE);
  context.budget = new Budget();
  // The model is finished, so it cannot take in another imported boundary.
  context.indexOfBoundary = (boundary) => {
    const index = context.indices.get(boundary);
    if (index !== undefined) return index;
    const message = `The model does not use the imported boundary \`${boundary.name}\`. Use it in an output first.`;
    throw codes.fault('wrong-dependence', START_OF_FILE, message);
  };
  const known = context.diagnostics.length;
  try {
    const term = lowerExpression(context, node);
    const user = 'A value at a point';
    checkDependence(context, node, term, { user, ...IN_BODY });
    return term.type === 'boolean' ? number(term.expr) : asNumeric(term, user);
  } finally {
    context.diagnostics.splice(known).forEach((each) => report(each));
  }
}
