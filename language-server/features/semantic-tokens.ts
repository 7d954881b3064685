import {
  SemanticTokensBuilder,
  type Range,
  type SemanticTokens,
  type SemanticTokensOptions,
} from 'vscode-languageserver';
import type { DeclarationKind } from '../../grammar/lowering/scope.ts';
import { overlap, sourceOfRange } from '../../grammar/syntax/ranges.ts';
import type { Analysis } from '../analysis.ts';
import type { Occurrence } from '../occurrences.ts';

// Standard names only, so that every theme colours them.
const TYPES = [
  'variable',
  'parameter',
  'class',
  'interface',
  'function',
  'enumMember',
  'type',
  'property',
] as const;
const MODIFIERS = ['declaration', 'readonly', 'defaultLibrary'] as const;

type Look = [(typeof TYPES)[number], ...(typeof MODIFIERS)[number][]];

export const SEMANTIC_LEGEND = {
  tokenTypes: Object.fromEntries(TYPES.map((type, index) => [type, index])),
  tokenModifiers: Object.fromEntries(MODIFIERS.map((modifier, index) => [modifier, 1 << index])),
  semanticTokensOptions: {
    legend: { tokenTypes: [...TYPES], tokenModifiers: [...MODIFIERS] },
    full: true,
    range: true,
  } satisfies SemanticTokensOptions,
};

const DECLARED: Record<DeclarationKind, Look> = {
  let: ['variable', 'readonly'],
  state: ['variable'],
  output: ['variable'],
  patch: ['class'],
  boundary: ['interface'],
};

function lookOf(occurrence: Occurrence): Look | undefined {
  switch (occurrence.is) {
    case 'declaration':
      return [...DECLARED[occurrence.declaration.kind], 'declaration'];
    case 'reference':
      return DECLARED[occurrence.declaration.kind];
    case 'builtin':
      // The TextMate grammar already gives constants the theme's own colour.
      return occurrence.builtin.sort === 'constant' ? undefined : ['parameter', 'defaultLibrary'];
    case 'function':
      return ['function', 'defaultLibrary'];
    case 'word':
    case 'side':
      return ['enumMember'];
    case 'kind':
      return ['type', 'defaultLibrary'];
    case 'setting':
      return ['property'];
    case 'keyword':
      return undefined;
  }
}

export function semanticTokens({ occurrences }: Analysis, range?: Range): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const occurrence of occurrences) {
    const look = lookOf(occurrence);
    if (!look || (range && !overlap(occurrence.source, sourceOfRange(range)))) continue;
    const [type, ...modifiers] = look;
    const bits = modifiers.reduce((all, modifier) => all | SEMANTIC_LEGEND.tokenModifiers[modifier], 0);
    const { line, column, endColumn } = occurrence.source;
    builder.push(line - 1, column - 1, endColumn - column, SEMANTIC_LEGEND.tokenTypes[type], bits);
  }
  return builder.build();
}
