import { expect } from 'vitest';

export const FLOWS = {
  taylor_hood: 'material fluid { mu: 1 } formulation stokes { pair: taylor_hood }',
  nedelec: 'material fluid { mu: 1 } formulation stokes { pair: nedelec }',
  raviart_thomas: 'material fluid { mu: 1 } formulation stokes { pair: raviart_thomas }',
  stream: 'material fluid { mu: 1 } formulation stream',
};

export const INCOMPRESSIBLE = {
  ...FLOWS,
  mixed: 'material elastic { mu: 1, nu: 0.5 } formulation mixed',
  nem: 'material elastic { mu: 1, nu: 0.5 } formulation nem { stabilisation: 0.02 }',
};

/** Each named output is within an absolute tolerance of its value. */
export function expectOutputs(outputs, expected, tolerance) {
  for (const [name, value] of Object.entries(expected))
    expect(Math.abs(outputs[name] - value), `${name} is ${outputs[name]}, not ${String(value)}`).toBeLessThan(
      tolerance,
    );
}
