import { ModelError, type Source } from '../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../diagnostics/wording.ts';
import { codes } from './codes.ts';

/** The error for an expression that is NaN or infinite. The message gives the point and the time, if they are given. */
export function notFinite(
  subject: string,
  source: Source,
  { point, t }: { point?: number[]; t?: number },
): ModelError {
  const place = point ? [formatPoint(point)] : [];
  const time = t === undefined || t === 1 ? [] : [`t = ${formatNumber(t)}`];
  const where = [...place, ...time].join(', ');
  const message =
    `${subject} is not finite${where && ` at ${where}`}. ` +
    'Look for a division by zero, or the root or logarithm of a negative number.';
  return codes.fault('not-finite', source, message, point && { point });
}
