import type { Diagnostic } from '../../../solver/diagnostics/diagnostic.ts';
import { button } from './controls.ts';
import { box, element, type Child } from './dom.ts';
import { IS_IN_EDITOR, reveal } from './host.ts';

const MOST_NOTICES = 8;

/** A strip of text across the page. What stands between backticks is set as code. */
export function notice(severity: Diagnostic['severity'], text: string, ...actions: Child[]): HTMLElement {
  const pieces = text
    .split(/`([^`]+)`/)
    .map((piece, index) => (index % 2 === 1 ? element('code', {}, piece) : piece));
  return box(`notice ${severity}`, element('span', {}, ...pieces), ...actions);
}

/** In the editor, its line number is a link to the text. */
export function diagnosticNotice(diagnostic: Diagnostic): HTMLElement {
  const { severity, message, line, column, endLine, endColumn } = diagnostic;
  const concernsWholeModel = line === 1 && column === 1 && endLine === 1 && endColumn === 1;
  if (concernsWholeModel) return notice(severity, message);
  const place = `Line ${line}`;
  const link = IS_IN_EDITOR
    ? button(place, () => reveal(diagnostic), 'link')
    : element('span', { className: 'muted' }, place);
  return notice(severity, message, link);
}

/** The errors and then the warnings, no more than can be read. */
export function faultNotices(diagnostics: readonly Diagnostic[]): HTMLElement[] {
  const faults = ['error', 'warning'].flatMap((kind) =>
    diagnostics.filter(({ severity }) => severity === kind),
  );
  const more = faults.length - MOST_NOTICES;
  const rest = more > 0 ? [notice('info', `And ${more} more.`)] : [];
  return [...faults.slice(0, MOST_NOTICES).map(diagnosticNotice), ...rest];
}
