import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Expr, Leaf } from '../../solver/expression/expression.ts';
import type { Allowance } from './dependence.ts';
import type { Table } from './tables.ts';
import type { Content, Term } from './terms.ts';

export interface Parameter {
  name: string;
  doc: string;
  optional?: boolean;
  /** It takes a boundary's name; or one of these words; or a value at each point, where fields come before outputs. */
  takes?: 'boundary' | 'field' | { words: Table<string> };
}

export interface FunctionSpec {
  doc: string;
  parameters: Parameter[];
  /** The last parameter may be repeated. */
  variadic?: boolean;
  /** It asks about the solution, so it belongs in outputs and rates. */
  isQuery?: boolean;
  lower: (args: Term[], site: CallSite) => Content;
}

/** What a function may know of the place where it is called. */
export interface CallSite {
  /** The function's name in backquotes, for messages. */
  user: string;
  source: Source;
  dimension: () => number;
  isAxisymmetric: boolean;
  hasExact: boolean;
  leavesOf: (roots: readonly Expr[]) => Leaf[];
  /** Throws if an argument depends on something that it may not. */
  allow: (argument: number, allowance: Allowance) => void;
  /** Warns if the first argument is a single result, where a field is meant. */
  warnIfUniform: (consequence: string) => void;
}

export function signatureOf(name: string, { parameters, variadic }: FunctionSpec): string {
  const names = parameters.map((each) => (each.optional ? `${each.name}?` : each.name));
  return `${name}(${[...names, ...(variadic ? ['...'] : [])].join(', ')})`;
}
