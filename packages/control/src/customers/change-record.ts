import { type Store, TrunklineError, type Write } from '@trunkline/provider/internal';
import { sleep } from '../base/time.ts';
import { toStored } from '../records/versioned.ts';
import { type CustomerRecord, recordIn } from './terms.ts';

const MAX_TRIES = 50;

export interface Change<Result> {
  result: Result;
  /** Absent when nothing is to change. */
  record?: CustomerRecord;
  writes?: Write[];
}

/**
 * Reads a customer's record with the values of `others`, and writes what `decide` makes of them unless the record has
 * changed meanwhile. Calls never write the record, so only other changes can make it try again.
 */
export async function changeRecord<Result>(
  store: Store,
  key: string,
  others: string[],
  decide: (record: CustomerRecord, others: (string | undefined)[]) => Change<Result>,
): Promise<Result> {
  for (let tries = 1; tries <= MAX_TRIES; tries++) {
    const [value, ...values] = await store.get([key, ...others]);
    const { result, record, writes = [] } = decide(recordIn(value), values);
    if (!record) return result;
    if (await store.write([{ type: 'set', key, value: toStored(record) }, ...writes], [{ key, value }])) return result;
    await sleep(Math.random() * 10 * tries);
  }
  throw new TrunklineError('store_unavailable', 'Too many changes to this customer came at once. Try again.');
}
