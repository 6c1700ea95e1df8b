import { TrunklineError } from '@trunkline/provider/internal';
import { sleep } from '../base/time.ts';
import { failedWith } from '../stores/store-failure.ts';

const WAITS_MS = [100, 1000, 4000];

/** Upstash's refusal of a request or reply over 10 MB. */
export function isTooLarge(error: unknown): boolean {
  return failedWith(error, 'max request size exceeded');
}

/** Tries again after a store failure, so that one lost connection does not end a long copy. */
export async function retried<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const ms of WAITS_MS) {
    try {
      return await work();
    } catch (error) {
      if (!TrunklineError.isInstance(error) || error.code !== 'store_unavailable' || isTooLarge(error)) throw error;
      await sleep(ms);
    }
  }
  return work();
}
