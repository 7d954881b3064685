import type { ParameterInformation, Position, SignatureHelp } from 'vscode-languageserver';
import { signatureOf } from '../../grammar/lowering/calls.ts';
import type { Analysis } from '../analysis.ts';
import { cursorAt, openCalls } from './cursor.ts';
import { markdown } from './markdown.ts';

export function signatureHelp(analysis: Analysis, position: Position): SignatureHelp | undefined {
  const cursor = cursorAt(analysis, position);
  const call = openCalls(cursor.before).at(-1);
  if (!call || cursor.isInComment) return undefined;
  const { name, spec, argument } = call;
  const label = signatureOf(name, spec);
  let end = name.length;
  const parameters = spec.parameters.map((parameter): ParameterInformation => {
    const start = label.indexOf(parameter.name, end);
    end = start + parameter.name.length;
    return { label: [start, end], documentation: markdown(parameter.doc) };
  });
  return {
    signatures: [{ label, documentation: markdown(spec.doc), parameters }],
    activeSignature: 0,
    activeParameter: spec.variadic ? Math.min(argument, parameters.length - 1) : argument,
  };
}
