export interface Workload {
  name: string;
  /** The model's path from examples/, without its extension. */
  example: string;
  set: Record<string, string | number>;
  /** Minutes and gigabytes: run only when named. */
  isLarge?: boolean;
  /** Whether to time the factorisation of its matrix, which is then positive definite. */
  isFactorised?: boolean;
  /** To time its layout too: a `let` that changes the outline, and its value. */
  layoutVaries?: [string, number];
}

const COMPRESSIBLE = { method: 'displacement', nu: 0.3, degree: 3 };

export const WORKLOADS: Workload[] = [
  { name: 'cook', example: 'cook', set: {} },
  { name: 'cook-128', example: 'cook', set: { ...COMPRESSIBLE, N: 128 }, isFactorised: true },
  { name: 'cook-256', example: 'cook', set: { ...COMPRESSIBLE, N: 256 } },
  { name: 'stokes-48', example: 'stokes-square', set: { N: 48 } },
  { name: 'cube-16', example: 'cube', set: { N: 16 } },
  { name: 'cube-24', example: 'cube', set: { N: 24 } },
  { name: 'footing-16', example: 'footing', set: { N: 16 } },
  { name: 'necking', example: 'necking', set: {} },
  { name: 'torsion-720', example: 'torsion', set: { turn: 720 } },
  { name: 'bracket', example: 'bracket', set: {}, layoutVaries: ['R', 10] },
  { name: 'cook-accuracy', example: 'cook-accuracy', set: {} },
  { name: 'sieve', example: '../scripts/bench/sieve', set: { degree: 3, N: 1 } },
  { name: 'sieve-default', example: '../scripts/bench/sieve', set: {} },
  { name: 'cook-mixed-512', example: 'cook', set: { N: 512 }, isLarge: true },
  { name: 'cube-48', example: 'cube', set: { N: 48 }, isLarge: true },
];
