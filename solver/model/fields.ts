export interface FieldSpec {
  doc: string;
  /** Pictures centre a diverging colour map on zero. */
  signed: boolean;
  /** Zero by definition in a plane model, so that it is not pictured there. */
  outOfPlane?: boolean;
  /** For a field that is derived from others: whether from the motion, the stress or the strain. */
  follows?: 'ux' | 'sxx' | 'exx';
}

/** Index pairs of a symmetric tensor's components, by suffix. */
export const TENSOR_COMPONENTS: Readonly<Record<string, readonly [number, number]>> = {
  xx: [0, 0],
  yy: [1, 1],
  zz: [2, 2],
  xy: [0, 1],
  xz: [0, 2],
  yz: [1, 2],
};

function tensor(prefix: string, name: string): Record<string, FieldSpec> {
  const entries = Object.entries(TENSOR_COMPONENTS).map(([suffix, [i, j]]): [string, FieldSpec] => [
    prefix + suffix,
    { doc: `${name}, ${suffix} component.`, signed: true, outOfPlane: i !== j && j === 2 },
  ]);
  return Object.fromEntries(entries);
}

function derived(
  follows: FieldSpec['follows'],
  signed: boolean,
  docs: Record<string, string>,
): Record<string, FieldSpec> {
  return Object.fromEntries(Object.entries(docs).map(([name, doc]) => [name, { doc, signed, follows }]));
}

/** The scalar fields of a solution. The language adds `u`, the vector of `ux`, `uy` and `uz`. */
export const FIELDS: Readonly<Record<string, FieldSpec>> = {
  ux: { doc: 'Displacement or velocity along x.', signed: true },
  uy: { doc: 'Displacement or velocity along y.', signed: true },
  uz: { doc: 'Displacement or velocity along z.', signed: true, outOfPlane: true },
  ...tensor('s', 'Cauchy stress'),
  ...tensor('e', 'Tensor strain (Green-Lagrange under finite strain, the strain rate of a fluid)'),
  mises: { doc: 'The von Mises stress.', signed: false },
  p: { doc: 'Pressure: minus the mean stress, so compression is positive.', signed: true },
  ep: { doc: 'Equivalent plastic strain.', signed: false },
  J: { doc: 'Deformed volume per undeformed volume.', signed: false },
  psi: { doc: 'The stream function, whose curl is `u`.', signed: true },
  airy_function: { doc: 'The Airy stress function.', signed: true },
  ...derived('sxx', true, {
    s1: 'The largest principal stress.',
    s2: 'The middle principal stress.',
    s3: 'The least principal stress.',
  }),
  ...derived('sxx', false, { tresca: 'The Tresca stress, s1 - s3.' }),
  ...derived('exx', false, {
    stretch1: 'The largest principal stretch.',
    stretch2: 'The middle principal stretch.',
    stretch3: 'The least principal stretch.',
    strain_energy: 'Stored elastic energy per undeformed volume.',
    shear_rate: 'The shear rate of a fluid, sqrt(2 D : D).',
  }),
  ...derived('ux', true, {
    ur: 'Displacement or velocity away from the z axis.',
    ut: 'Displacement or velocity round the z axis.',
  }),
  ...derived('sxx', true, {
    srr: 'Radial stress about the z axis.',
    stt: 'Hoop stress about the z axis.',
    srt: 'Polar shear stress about the z axis.',
  }),
};

/** A base field with the smoothness and the order of convergence of this one. */
export function baseFieldOf(name: string): string {
  return FIELDS[name]?.follows ?? name;
}
