import type { Hover, Position } from 'vscode-languageserver';
import { signatureOf } from '../../grammar/lowering/calls.ts';
import { dependenceOf, nameOfLeaf } from '../../grammar/lowering/dependence.ts';
import { codeList } from '../../grammar/lowering/describe.ts';
import type { Declaration } from '../../grammar/lowering/scope.ts';
import { KINDS, lookUp } from '../../grammar/lowering/tables.ts';
import { describe, exprsOf, type Term } from '../../grammar/lowering/terms.ts';
import { STATEMENT_FORMS } from '../../grammar/syntax/parse-errors.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { sourceOfTokens, startsWithin } from '../../grammar/syntax/tokens.ts';
import { attempt, ignore } from '../../solver/diagnostics/diagnostic.ts';
import { formatList, formatNumber } from '../../solver/diagnostics/wording.ts';
import { leavesOf } from '../../solver/expression/expression.ts';
import { MATERIALS } from '../../solver/materials/materials.ts';
import type { Block } from '../../solver/model/model.ts';
import type { BlockSpec } from '../../solver/model/spec.ts';
import type { Analysis } from '../analysis.ts';
import { kindOfStatement, occurrenceAt, type Occurrence } from '../occurrences.ts';
import { describeBoundary, describeImport, describePart, describePatch } from './hover-geometry.ts';
import { codeBlock, describeSetting, markdown, valueText } from './markdown.ts';
import { STATEMENT_DOCS } from './snippets.ts';

const LONGEST_FORMULA = 300;

type Paragraphs = (string | undefined)[];

export function hover(analysis: Analysis, position: Position): Hover | undefined {
  const found = occurrenceAt(analysis.occurrences, position);
  if (!found) return undefined;
  const contents = markdown(...paragraphsOf(analysis, found), derivedConstants(analysis, found));
  return contents.value ? { contents, range: rangeOf(found.source) } : undefined;
}

function paragraphsOf(analysis: Analysis, found: Occurrence): Paragraphs {
  const { name, statement } = found;
  switch (found.is) {
    case 'keyword':
      return [
        codeBlock(STATEMENT_FORMS[name]),
        STATEMENT_DOCS[name],
        name === 'import' ? describeImport(analysis, statement) : undefined,
      ];
    case 'declaration':
    case 'reference':
      return [
        ...describeDeclaration(analysis, found.declaration),
        ...heldKind(analysis, found),
        found.part && describePart(analysis, found.part),
      ];
    case 'builtin':
      return [codeBlock(name), found.builtin.doc];
    case 'function':
      return [codeBlock(signatureOf(name, found.spec)), found.spec.doc];
    case 'word':
      return [codeBlock(name), found.doc];
    case 'kind':
      return [codeBlock(`${statement.keyword} ${name}`), ...describeKind(found.spec)];
    case 'setting':
      return [codeBlock(name), describeSetting(found.spec)];
    case 'side':
      return [codeBlock(found.part.$cstNode?.text ?? name), describePart(analysis, found.part)];
  }
}

function describeKind({ doc, settings }: BlockSpec): Paragraphs {
  const names = Object.keys(settings);
  return [doc, names.length > 0 ? `Settings: ${codeList(names, 'and')}.` : undefined];
}

function isKindOf({ source, statement: { keyword, tokens } }: Occurrence): boolean {
  return keyword !== 'patch' && tokens.length > 1 && startsWithin(source, sourceOfTokens(tokens[1]));
}

/** For `formulation method`, what the `let` makes of it. */
function heldKind({ context }: Analysis, found: Occurrence): Paragraphs {
  const spec = lookUp(lookUp(KINDS, found.statement.keyword), kindOfStatement(context, found.statement));
  return spec && isKindOf(found) ? describeKind(spec) : [];
}

function describeDeclaration(analysis: Analysis, declaration: Declaration): Paragraphs {
  const { kind, name, value } = declaration;
  const heading = `${kind} ${name}`;
  if (kind === 'patch') return [codeBlock(heading), describePatch(analysis, declaration)];
  if (kind === 'boundary') return [codeBlock(heading), describeBoundary(analysis, declaration)];
  if (kind === 'state') {
    const state = analysis.loaded.model.states.find((each) => each.name === name);
    return [codeBlock(heading), state && `Starts at ${formatNumber(state.start, 10)}.`];
  }
  const term = analysis.context.terms.get(declaration);
  const constant = term && valueText(term);
  if (constant !== undefined) return [codeBlock(`${heading} = ${constant}`)];
  const formula = value?.$cstNode?.text ?? '...';
  const shown = formula.length > LONGEST_FORMULA ? `${formula.slice(0, LONGEST_FORMULA)} ...` : formula;
  return [codeBlock(`${heading} = ${shown}`), term && describeVarying(term)];
}

function describeVarying(term: Term): string {
  const names = leavesOf(exprsOf(term)).map((leaf) =>
    dependenceOf(leaf) === 'results' ? 'the solution' : `\`${nameOfLeaf(leaf)}\``,
  );
  const dependence = names.length > 0 ? ` that depends on ${formatList([...new Set(names)], 'and')}` : '';
  return `It is ${describe(term)}${dependence}.`;
}

/** On a material's first word, its kind or a setting: all five elastic constants. */
function derivedConstants(analysis: Analysis, found: Occurrence): string | undefined {
  const isOnBlock = found.is === 'keyword' || found.is === 'setting' || isKindOf(found);
  const block = isOnBlock ? materialOf(analysis, found.statement) : undefined;
  const material = block && attempt(ignore, () => MATERIALS[block.kind].create(block, ignore));
  if (!material || material.behaviour === 'fluid') return undefined;
  const { E, nu, mu, lambda, kappa } = material.constants;
  const constants = Object.entries({ E, nu, mu, lambda, kappa }).map(
    ([name, value]) => `${name} = ${formatNumber(value)}`,
  );
  return `${material.behaviour === 'linear' ? 'Constants' : 'At rest'}: ${constants.join(', ')}.`;
}

function materialOf({ loaded }: Analysis, { tokens }: ParsedStatement): Block | undefined {
  const whole = sourceOfTokens(tokens[0], tokens.at(-1));
  return loaded.model.materials.find(({ source }) => startsWithin(source, whole));
}
