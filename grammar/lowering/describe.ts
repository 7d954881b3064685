import { formatList, formatNumber } from '../../solver/diagnostics/wording.ts';
import type { Dependence, SettingSpec, SettingType } from '../../solver/model/spec.ts';
import { optionsOf } from './tables.ts';

// The tables in words, for messages, hovers and the reference.

export function codeList(names: readonly string[], conjunction: 'and' | 'or'): string {
  return formatList(
    names.map((name) => `\`${name}\``),
    conjunction,
  );
}

export function describeType(type: SettingType): string {
  const options = optionsOf(type).map((option) => describeOption(option, false));
  return options.join(options.length > 2 || options.some((each) => / or |,/.test(each)) ? ', or ' : ' or ');
}

function describeOption(type: SettingType, plural: boolean): string {
  const noun = (word: string): string => (plural ? `${word}s` : `a ${word}`);
  switch (type.is) {
    case 'number':
      return (
        noun(`${type.positive ? 'positive ' : ''}${type.integer ? 'whole ' : ''}number`) +
        describeBounds(type)
      );
    case 'boolean':
      return '`true` or `false`';
    case 'vector':
      return noun(type.length === 'any' ? 'point' : 'vector');
    case 'word':
      return codeList(Object.keys(type.words), 'or');
    case 'list':
      return `${noun('list')} of ${type.length === undefined ? '' : `${type.length} `}${describeOption(type.of, true)}`;
    case 'outline':
      return 'points and figures such as `circle(C, r)`';
    case 'string':
      return plural ? 'names in quotes' : 'a name in quotes';
    case 'boundary':
      return 'the name of a boundary';
    case 'drawing file':
      return 'the name of a DXF or an SVG file';
    case 'points file':
      return 'the name of a CSV file of points';
    case 'either':
      return type.options.map((option) => describeOption(option, plural)).join(' or ');
  }
}

function describeBounds({ min, max }: { min?: number; max?: number }): string {
  if (min !== undefined && max !== undefined) return ` from ${formatNumber(min)} to ${formatNumber(max)}`;
  if (min !== undefined) return ` of at least ${formatNumber(min)}`;
  return max === undefined ? '' : ` of at most ${formatNumber(max)}`;
}

export const DEPENDENCE_WORDS: Readonly<Record<Dependence, string>> = {
  position: 'position',
  normal: 'the normal',
  time: '`t`',
  states: 'states',
  results: 'results',
};

/** What a setting may depend on. Empty for a constant. */
export function describeDependence({
  varies = [],
  variables = {},
}: Pick<SettingSpec, 'varies' | 'variables'>): string {
  const own = Object.keys(variables).map((name) => `\`${name}\``);
  return formatList([...own, ...varies.map((each) => DEPENDENCE_WORDS[each])], 'and');
}

export function describeDefault({ required, default: fallback }: SettingSpec): string | undefined {
  if (required) return 'required';
  if (fallback === undefined) return undefined;
  return /^[\w.+-]+$/.test(String(fallback)) ? `\`${fallback}\`` : String(fallback);
}
