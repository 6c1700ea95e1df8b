import type { Store, StoreWatch } from '@trunkline/provider/internal';
import { noAnswer, within } from './store-timeout.ts';
import { sleep } from './time.ts';

const PROBE_EVERY_MS = 500;
/** An instance that has not probed for this long knows nothing of the outage any more, so its next step is sent. */
const FORGET_AFTER_MS = 10_000;
const POLL_MS = 50;

/**
 * Makes steps fail at once while a service is silent. An outage begins when a step times out and no later one has been
 * answered, and ends with any answer. Refused steps start the probes, so no timer has to outlive a request.
 */
export class OutageWatch implements StoreWatch {
  timeoutMs = 10_000;
  readonly #probe: () => Promise<unknown>;
  /** Steps are numbered as they are sent. */
  #sent = 0;
  #latestAnswered = 0;
  /** Present during an outage. */
  #probedAt: number | undefined;
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #listeners = new Set<() => void>();

  /** `probe` makes a harmless request. */
  constructor(probe: () => Promise<unknown>) {
    this.#probe = probe;
  }

  get isDown(): boolean {
    return this.#probedAt !== undefined && Math.abs(Date.now() - this.#probedAt) < FORGET_AFTER_MS;
  }

  /** Sends a step, unless there is an outage. */
  send<Result>(step: () => Promise<Result>): Promise<Result> {
    if (!this.isDown) return this.#track(step);
    this.#probeIfDue();
    return Promise.reject(noAnswer(this.timeoutMs));
  }

  within<Result>(work: Promise<Result>, ms: number = this.timeoutMs, again?: () => Promise<Result>): Promise<Result> {
    const sent = this.#sent;
    const onTimeout = (): void => {
      if (this.#latestAnswered > sent || this.isDown) return;
      this.#probeNow();
      for (const reject of this.#waiting) reject(noAnswer(ms));
    };
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      within(ms, work, { again, onTimeout })
        .then(resolve, reject)
        .then(() => this.#waiting.delete(reject));
    });
  }

  onceBack(listener: () => void): void {
    this.#listeners.add(listener);
  }

  async isBackWithin(ms: number): Promise<boolean> {
    for (let waited = 0; this.isDown && waited < ms; waited += POLL_MS) {
      this.#probeIfDue();
      await sleep(POLL_MS);
    }
    return !this.isDown;
  }

  async #track<Result>(step: () => Promise<Result>): Promise<Result> {
    const number = ++this.#sent;
    const result = await step();
    this.#latestAnswered = Math.max(this.#latestAnswered, number);
    this.#probedAt = undefined;
    for (const listener of this.#listeners) if (this.#listeners.delete(listener)) listener();
    return result;
  }

  #probeIfDue(): void {
    if (Math.abs(Date.now() - (this.#probedAt ?? 0)) >= PROBE_EVERY_MS) this.#probeNow();
  }

  #probeNow(): void {
    this.#probedAt = Date.now();
    this.#track(this.#probe).catch(() => {});
  }
}

/** For a store across a network. All who share the result share what is known of an outage. */
export function watched(store: Store): Store & { watch: StoreWatch } {
  const watch = new OutageWatch(() => store.get(['probe']));
  const steps = Object.entries(store)
    .filter(([, member]) => typeof member === 'function')
    .map(([name, step]) => [name, (...args: unknown[]) => watch.send(() => step.apply(store, args))]);
  return { ...store, ...Object.fromEntries(steps), watch };
}
