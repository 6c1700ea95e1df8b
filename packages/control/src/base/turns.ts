import { resolvesWithin } from '@trunkline/provider/internal';
import { AdminError } from './admin-error.ts';
import { sleep } from './time.ts';

/** A try is lost only to another instance's success, so this many instances can all write at once. */
const MAX_TRIES = 200;
const MAX_PAUSE_MS = 500;
/** The change ahead may belong to a request that was frozen or is stuck. Going on is safe, since each one compares. */
const MAX_WAIT_MS = 30_000;

export const LOST: unique symbol = Symbol('lost');

/** Changes that compare-and-set one key. This instance's run in order, and one that loses to another's is tried again. */
export class Turns {
  readonly #what: string;
  #last: Promise<unknown> = Promise.resolve();

  constructor(what: string) {
    this.#what = what;
  }

  take<Result>(attempt: () => Promise<Result | typeof LOST>): Promise<Result> {
    const result = resolvesWithin(this.#last, MAX_WAIT_MS).then(() => this.#untilWon(attempt));
    this.#last = result.catch(() => {});
    return result;
  }

  async #untilWon<Result>(attempt: () => Promise<Result | typeof LOST>): Promise<Result> {
    for (let tries = 1; tries <= MAX_TRIES; tries++) {
      const result = await attempt();
      if (result !== LOST) return result;
      await sleep(Math.random() * Math.min(10 * 2 ** tries, MAX_PAUSE_MS));
    }
    throw new AdminError('conflict', `${this.#what} kept being changed by someone else. Try again.`);
  }
}
