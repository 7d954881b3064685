// A patch's mesh in words, for the hover in the text and the tag in the picture alike.
import { counted, formatCount } from '../../solver/diagnostics/wording.ts';
import { product } from '../../solver/splines/tensor.ts';

/** `pieces` has the elements along each direction of each piece of the patch. */
export function meshText(pieces: readonly number[][], degrees: readonly number[]): string {
  const degree = `of degree ${degrees.join(' × ')}`;
  if (pieces.length === 1) return `${pieces[0].map(formatCount).join(' × ')} elements ${degree}`;
  const elements = pieces.reduce((total, counts) => total + product(counts), 0);
  return `${counted(elements, 'element')} ${degree}, in ${formatCount(pieces.length)} pieces`;
}
