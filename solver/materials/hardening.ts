import { formatNumber } from '../diagnostics/wording.ts';
import { variable, withVariables, ZERO } from '../expression/build.ts';
import { Program } from '../expression/compile.ts';
import { differentiate } from '../expression/differentiate.ts';
import type { Expr } from '../expression/expression.ts';
import type { Block } from '../model/model.ts';
import { NUMBER, type SettingSpec } from '../model/spec.ts';
import { expressionsOf, sourceOf } from '../model/values.ts';
import { codes } from './codes.ts';
import { findRoot, type RisingFunction } from './root.ts';

export const YIELD_SETTING: SettingSpec = {
  doc: 'The yield stress in uniaxial tension. Let it depend on `ep` for hardening.',
  type: NUMBER,
  required: true,
  variables: { ep: 'The equivalent plastic strain.' },
};

/** The norm of a deviator is this times its von Mises stress, and d(ep) is this times d(gamma). */
export const ROOT_TWO_THIRDS = Math.sqrt(2 / 3);

export function yieldStressOf({ settings }: Block): (ep: Expr) => Expr {
  return (ep) => (settings.yield ? withVariables(expressionsOf(settings.yield), { ep })[0] : ZERO);
}

/** The von Mises yield surface, |dev stress| = sqrt(2/3) k(ep), with isotropic hardening. */
export class YieldSurface {
  /** The surface's radius and its derivative by the plastic multiplier gamma, after `evaluate`. */
  radius = NaN;
  hardening = NaN;
  private readonly program: Program;
  private readonly register: number;
  private readonly excess = new Excess(this);

  constructor(block: Block) {
    const stress = yieldStressOf(block)(variable('ep'));
    this.program = new Program([stress, differentiate(stress, 'ep')]);
    this.register = this.program.registerOf('ep');
    this.evaluate(0);
    if (!(this.radius > 0 && this.radius < Infinity)) {
      const found = formatNumber(this.program.outputs[0]);
      const message = `The yield stress must be positive and finite at ep = 0, but it is ${found}.`;
      throw codes.fault('yield-stress', sourceOf(block, 'yield'), message);
    }
  }

  evaluate(ep: number): void {
    this.program.registers[this.register] = ep;
    const outputs = this.program.run();
    this.radius = ROOT_TWO_THIRDS * outputs[0];
    this.hardening = (2 / 3) * outputs[1];
  }

  /**
   * The gamma for which trialNorm - modulus gamma lies on the surface: 0 inside it, NaN if it has softened
   * to nothing. A converged state counts as inside, so that a step may start by unloading.
   */
  radialReturn(trialNorm: number, modulus: number, ep: number): number {
    this.evaluate(ep);
    if (trialNorm <= this.radius * (1 + 1e-9)) return 0;
    const { excess } = this;
    excess.trialNorm = trialNorm;
    excess.modulus = modulus;
    excess.ep = ep;
    const most = trialNorm / modulus;
    const gamma = findRoot(excess, (trialNorm - this.radius) / modulus, 0, most, 1e-15 * most);
    return this.radius > 0 ? gamma : NaN;
  }
}

/** How far the surface lies beyond the returned stress, as a function of gamma. */
class Excess implements RisingFunction {
  value = NaN;
  slope = NaN;
  trialNorm = NaN;
  modulus = NaN;
  ep = NaN;
  private readonly surface: YieldSurface;

  constructor(surface: YieldSurface) {
    this.surface = surface;
  }

  evaluate(gamma: number): void {
    this.surface.evaluate(this.ep + ROOT_TWO_THIRDS * gamma);
    this.value = this.surface.radius - (this.trialNorm - this.modulus * gamma);
    this.slope = this.surface.hardening + this.modulus;
  }
}
