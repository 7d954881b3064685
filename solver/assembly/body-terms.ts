import type { Term } from './assembler.ts';
import type { Form } from './form.ts';
import { wholePatch, type Domain } from './points.ts';

/** One term for each patch's form, over the whole of that patch. */
export function bodyTerms(domain: Domain, forms: readonly Form[]): Term[] {
  return forms.map((form, patch) => ({
    points: domain.quadrature(wholePatch(patch, domain.dimension)),
    form,
  }));
}
