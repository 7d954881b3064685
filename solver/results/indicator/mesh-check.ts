import { norm } from '../../linear/vectors.ts';
import type { Equilibrium, Problem, Setup } from '../../problem/problem.ts';
import { coarseMeshWarning } from './advice.ts';
import { indicateErrors, type Indication } from './indicator.ts';

/** From this share of the energy on, the main response is typically a tenth off, or more. */
const TOO_COARSE = 0.1;
/** A step with less than this share of the largest forces so far is one of unloading. */
const LOADED = 0.5;
/** A history does not outlast its step, so it is looked at once in so many steps, lest the body be unloaded after. */
const STEPS_PER_LOOK = 4;

/** Judges the mesh of a solve by its last step under load. */
export class MeshCheck {
  private steps = 0;
  private largestForce = 0;
  private latest: { setup: Setup; indicate(): Indication } | undefined;

  /** After the last step, gives what the indicator finds. */
  see(setup: Setup, problem: Problem, equilibrium: Equilibrium, isLast: boolean): Indication | undefined {
    const force = Math.max(norm(equilibrium.residual), norm(equilibrium.loads));
    this.largestForce = Math.max(this.largestForce, force);
    // A rigid motion leaves round-off alone, of which any share means nothing.
    if (force > 1000 * equilibrium.noise && force >= LOADED * this.largestForce) {
      const indicate = (): Indication => indicateErrors(setup, problem, equilibrium);
      if (problem.character !== 'plastic') this.latest = { setup, indicate };
      else if (isLast || this.steps % STEPS_PER_LOOK === 0) {
        const indication = indicate();
        this.latest = { setup, indicate: () => indication };
      }
    }
    this.steps++;
    if (!isLast || !this.latest) return undefined;
    const indication = this.latest.indicate();
    if (indication.worst.share > TOO_COARSE) setup.report(coarseMeshWarning(this.latest.setup, indication));
    return indication;
  }
}
