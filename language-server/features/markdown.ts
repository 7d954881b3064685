import { MarkupKind, type MarkupContent } from 'vscode-languageserver';
import { describeDefault, describeDependence, describeType } from '../../grammar/lowering/describe.ts';
import { wordsOf } from '../../grammar/lowering/tables.ts';
import { exprsOf, type Term } from '../../grammar/lowering/terms.ts';
import { formatNumber } from '../../solver/diagnostics/wording.ts';
import type { SettingSpec } from '../../solver/model/spec.ts';

// The texts that hovers and completions share.

const MOST_ITEMS_SHOWN = 12;

export function markdown(...paragraphs: (string | undefined)[]): MarkupContent {
  return { kind: MarkupKind.Markdown, value: paragraphs.filter(Boolean).join('\n\n') };
}

/** The user's text can neither end the block nor become a link. */
export function codeBlock(text: string): string {
  return `\`\`\`iga\n${text.replaceAll('`', "'")}\n\`\`\``;
}

export function describeSetting(spec: SettingSpec): string {
  const fallback = describeDefault(spec);
  const dependence = describeDependence(spec);
  const facts = [
    `Takes ${describeType(spec.type)}.`,
    dependence && `May depend on ${dependence}.`,
    fallback && (spec.required ? 'Required.' : `Default: ${fallback}.`),
  ];
  const words = Object.entries(wordsOf(spec.type)).map(([word, doc]) => `- \`${word}\`: ${doc}`);
  return markdown(spec.doc, facts.filter(Boolean).join(' '), words.join('\n')).value;
}

/** A constant's value as it would be written. Undefined if it is no constant. */
export function valueText(term: Term, depth = 0): string | undefined {
  if (term.type === 'figure') return undefined;
  if (term.type === 'word') return term.text;
  if (term.type === 'string') return `"${term.text.slice(0, 80)}"`;
  if (term.type === 'list') {
    if (depth >= 2) return '[...]';
    const items = term.items.slice(0, MOST_ITEMS_SHOWN).map((item) => valueText(item, depth + 1));
    if (term.items.length > MOST_ITEMS_SHOWN) items.push('...');
    return items.includes(undefined) ? undefined : `[${items.join(', ')}]`;
  }
  const numbers = exprsOf(term).map((expr) =>
    expr.kind === 'constant' ? formatNumber(expr.value, 10) : undefined,
  );
  if (numbers.includes(undefined)) return undefined;
  if (term.type === 'boolean') return String(numbers[0] !== '0');
  return term.type === 'number' ? numbers[0] : `(${numbers.join(', ')})`;
}
