import { DiagnosticSeverity, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import type { Diagnostic, Severity } from '../../solver/diagnostics/diagnostic.ts';
import type { Analysis } from '../analysis.ts';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

export function toLspDiagnostic(diagnostic: Diagnostic): LspDiagnostic {
  const { severity, code, message } = diagnostic;
  return { range: rangeOf(diagnostic), severity: SEVERITIES[severity], code, message, source: 'iga' };
}

/** A file with nothing in it yet has no faults. */
export function diagnostics(analysis: Analysis): LspDiagnostic[] {
  const { statements, diagnostics: faults } = analysis.syntax;
  return statements.length + faults.length === 0 ? [] : analysis.check.diagnostics.map(toLspDiagnostic);
}
