import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { apply, dot, field, substitute, subtract } from '../../solver/expression/build.ts';
import type { Expr, Question } from '../../solver/expression/expression.ts';
import type { CallSite, FunctionSpec, Parameter } from './calls.ts';
import { codes } from './codes.ts';
import type { Allowance } from './dependence.ts';
import { INFSUP_NORMS, type Table } from './tables.ts';
import { asNumeric, exprsOf, mapped, number, reshaped, vector, wrongType } from './terms.ts';
import type { Content, Numeric, Term } from './terms.ts';

// The functions that take a number from the solution as a whole.

export const OF_RESULTS: Omit<Allowance, 'user'> = { varies: ['time', 'states', 'results'] };
export const IN_BODY: Omit<Allowance, 'user'> = {
  varies: ['position', 'time', 'states', 'results'],
  fields: true,
};
export const ON_BOUNDARY: Omit<Allowance, 'user'> = {
  varies: ['position', 'normal', 'time', 'states', 'results'],
  fields: true,
};

export function query(question: Question, source: Source): Expr {
  return { kind: 'query', source, ...question };
}

function boundaryOf(term: Term | undefined): number | undefined {
  return term?.type === 'boundary' ? term.index : undefined;
}

function integrand([f, boundary]: Term[], site: CallSite): Numeric {
  const content = asNumeric(f, site.user);
  site.allow(0, { user: site.user, ...(boundary ? ON_BOUNDARY : IN_BODY) });
  return content;
}

function integralOf(of: Expr, over: Term | undefined, site: CallSite): Expr {
  const boundary = boundaryOf(over);
  return query({ asks: 'integral', of, ...(boundary !== undefined && { boundary }) }, site.source);
}

function normOf(content: Numeric, over: Term | undefined, site: CallSite): Content {
  const components = exprsOf(content);
  return number(apply('sqrt', integralOf(dot(components, components), over, site)));
}

/** The same expressions of the exact solution, inside probes and integrals too: `p - integral(p) / area`. */
function exactCounterparts(roots: readonly Expr[], site: CallSite): Expr[] {
  site.leavesOf(roots);
  return substitute(roots, (leaf) => {
    if (leaf.kind === 'field') return field(leaf.name, leaf.by, true);
    if (leaf.kind !== 'query' || !('of' in leaf)) return undefined;
    const [of] = exactCounterparts([leaf.of], site);
    return of === leaf.of ? undefined : { ...leaf, of };
  });
}

function errorOf(args: Term[], site: CallSite): Content {
  const content = integrand(args, site);
  if (!site.hasExact) {
    const message = '`error` compares with a known solution. State one in an `exact { ... }` block.';
    throw codes.fault('error-needs-exact', site.source, message);
  }
  const computed = exprsOf(content);
  if (!site.leavesOf(computed).some((leaf) => leaf.kind === 'field')) {
    const message =
      '`error` needs a field of the solution, as in `error(u)`. With none in it, this would be 0.';
    throw codes.fault('error-needs-exact', args[0].source, message);
  }
  const exact = exactCounterparts(computed, site);
  const differences = computed.map((each, index) => subtract(each, exact[index]));
  return normOf(reshaped(content, differences), args[1], site);
}

function extremum(asks: 'maximum' | 'minimum', args: Term[], site: CallSite): Content {
  const content = integrand(args, site);
  if (content.type !== 'number') {
    const advice = ' Take one component with `.x`, or the length with `sqrt(dot(v, v))`.';
    throw wrongType(args[0], site.user, 'a number', advice);
  }
  site.warnIfUniform(`${site.user} does not change it. Put the field itself inside.`);
  const boundary = boundaryOf(args[1]);
  return number(query({ asks, of: content.expr, ...(boundary !== undefined && { boundary }) }, site.source));
}

function resultant(asks: 'reaction' | 'moment', axes: number[], [of]: Term[], site: CallSite): Content {
  const components = axes.map((axis) => query({ asks, boundary: boundaryOf(of) ?? 0, axis }, site.source));
  return components.length === 1 ? number(components[0]) : vector(components);
}

const FIELD: Parameter = { name: 'f', doc: 'An expression of fields and position.', takes: 'field' };
const OVER: Parameter = {
  name: 'B',
  doc: 'A boundary to integrate over, instead of the body.',
  takes: 'boundary',
  optional: true,
};
const WITHIN: Parameter = { ...OVER, doc: 'A boundary to search, instead of the body.' };
const SUPPORT: Parameter = { name: 'B', doc: 'A boundary with prescribed values.', takes: 'boundary' };

export const QUERIES: Table<FunctionSpec> = {
  integral: {
    doc: 'The integral over the undeformed body, or over a boundary.',
    parameters: [FIELD, OVER],
    isQuery: true,
    lower: (args, site) => mapped(integrand(args, site), (each) => integralOf(each, args[1], site)),
  },
  norm: {
    doc: 'The L2 norm over the undeformed body, or over a boundary.',
    parameters: [FIELD, OVER],
    isQuery: true,
    lower: (args, site) => {
      site.warnIfUniform(
        '`norm` integrates it as a constant field. For the length of a vector, write `sqrt(dot(v, v))`.',
      );
      return normOf(integrand(args, site), args[1], site);
    },
  },
  error: {
    doc: 'The L2 norm of `f` minus its counterpart under the `exact` block.',
    parameters: [FIELD, OVER],
    isQuery: true,
    lower: errorOf,
  },
  maximum: {
    doc: 'The greatest value in the body, or on a boundary. Its place is reported too.',
    parameters: [FIELD, WITHIN],
    isQuery: true,
    lower: (args, site) => extremum('maximum', args, site),
  },
  minimum: {
    doc: 'The least value in the body, or on a boundary. Its place is reported too.',
    parameters: [FIELD, WITHIN],
    isQuery: true,
    lower: (args, site) => extremum('minimum', args, site),
  },
  reaction: {
    doc: "The force that a boundary's supports exert on the body, as a vector.",
    parameters: [SUPPORT],
    isQuery: true,
    lower: (args, site) => resultant('reaction', [0, 1, 2].slice(0, site.dimension()), args, site),
  },
  moment: {
    doc: "The moment of a boundary's supports about the origin: a number in 2D, a vector in 3D. Finite strain takes deformed positions.",
    parameters: [SUPPORT],
    isQuery: true,
    lower: (args, site) => resultant('moment', site.dimension() === 2 ? [2] : [0, 1, 2], args, site),
  },
  infsup: {
    doc: 'The inf-sup constant of the spaces as solved, with the supports of the model and without zero modes.',
    parameters: [
      { name: 'norm', doc: 'The norm of `u`: `h1` or `seminorm`.', takes: { words: INFSUP_NORMS } },
    ],
    isQuery: true,
    lower: ([norm], site) => {
      const isFull = norm.type === 'word' && norm.text === 'h1';
      return number(query({ asks: 'infsup', norm: isFull ? 'h1' : 'seminorm' }, site.source));
    },
  },
};
