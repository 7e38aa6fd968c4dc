/** Which configuration is in use, and which are left to try. It lasts from one right-hand side to the next. */
import type { Checkpoint } from '../../checkpoint.js';
import { KrylovError } from '../../errors.js';
import type { Setback } from '../../outcome/outcome.js';
import type { Patience } from '../../solve/convergence-rate.js';
import { type Configuration, type Constraints, pairingOf } from '../../solve/plan/configuration.js';
import { DistributedPreconditioner } from '../preconditioners/preconditioner.js';
import { setUpDistributed } from '../preconditioners/set-up.js';
import { candidatesFor, needsDefinite } from './candidates.js';
import type { DistributedSystem } from './system.js';

export class DistributedPlan {
  configuration: Configuration;
  private ahead: Configuration[];
  private built?: Configuration;

  constructor(
    readonly system: DistributedSystem,
    private readonly constraints: Constraints,
    private readonly earlier?: DistributedPreconditioner,
  ) {
    [this.configuration, ...this.ahead] = candidatesFor(system.operators, constraints);
  }

  get patience(): Patience | null {
    return this.ahead.length > 0
      ? { grace: 60, steps: 100 + 2 * Math.sqrt(this.system.operators.layout.dimension) }
      : null;
  }

  prepare(checkpoint: Checkpoint, setbacks: Setback[]): void {
    const { configuration, system, earlier } = this;
    if (this.built === configuration) return;
    const purpose = {
      mustBeHermitian: needsDefinite(configuration.method),
      isChosen: !this.constraints.preconditioner,
    };
    this.built = undefined;
    try {
      system.setUp(checkpoint, (context) =>
        setUpDistributed(
          system.operators,
          configuration.preconditioner,
          purpose,
          context,
          purpose.isChosen ? undefined : earlier,
        ),
      );
      this.built = configuration;
    } catch (error) {
      if (!(error instanceof KrylovError) || !purpose.isChosen || !this.advance()) throw error;
      setbacks.push({ code: 'unusable-pivot', pairing: pairingOf(configuration) });
      this.prepare(checkpoint, setbacks);
    }
  }

  advance(): boolean {
    if (this.ahead.length === 0) return false;
    [this.configuration, ...this.ahead] = this.ahead;
    return true;
  }

  /** Frees the heap for another plan, and gives the preconditioner that was in it. */
  vacate(): DistributedPreconditioner | undefined {
    const { preconditioner } = this.system;
    this.built = undefined;
    this.system.clear();
    return preconditioner instanceof DistributedPreconditioner ? preconditioner : undefined;
  }
}
