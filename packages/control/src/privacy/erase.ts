import { type Finding, filterAll, loadFindings, type Store, type Write } from '@trunkline/provider/internal';
import * as z from 'zod/v4';
import { name, word } from '../base/check.ts';
import { hexDigest } from '../base/hash.ts';
import { DAY_MS, sleep } from '../base/time.ts';
import type { Erasure } from '../contracts/index.ts';
import { customerArguments } from '../customers/accounts.ts';
import { WITH_BALANCE } from '../limits/reservation.ts';
import type { ReservationNote } from '../limits/sweeper.ts';
import { fromStored, toStored } from '../records/versioned.ts';
import { eraseUsageOf } from '../usage/customer-usage.ts';
import type { PrivacyServices } from './services.ts';
import { cachesOf, type Stage, stagesFor, storesOf } from './stages.ts';
import { Subject, senderIn } from './subject.ts';

/** An erasure that nobody goes on with for this long starts again. */
const PROGRESS_TTL_MS = 2 * DAY_MS;
const WRITES_AT_ONCE = 400;
const MAX_OPEN_RESERVATIONS = 100_000;
/** Most calls end soon, and a loop that asks until the erasure is done must not spin. */
const WAIT_FOR_CALLS_MS = 2000;
const POLL_MS = 250;

const eraseOptions = z.strictObject({
  tenant: name.optional(),
  timeLimitMs: z.number().min(0).default(20_000),
  unattributed: word(['keep', 'erase']).default('keep'),
  vacuum: z.boolean().default(true),
});

/** How far an erasure has come. It is stored under a digest, and names nobody. */
interface Progress {
  /** The stages and the options that it was made with. With others it starts again. */
  plan: string;
  stage: number;
  cursor?: string;
  unattributed: number;
}

async function hasOpenReservation({ settings }: PrivacyServices, subject: Subject): Promise<boolean> {
  const notes = await settings.store.overdue(Number.MAX_SAFE_INTEGER, MAX_OPEN_RESERVATIONS);
  const own = await filterAll(notes, async (note) => {
    const { call, rules } = fromStored<ReservationNote>(note, WITH_BALANCE);
    // Only its rule names a user that came in a request's body.
    const user = call.user ?? rules.find((rule) => rule.subject.type === 'user')?.subject.name;
    return subject.owns({ ...senderIn(call), user });
  });
  return own.length > 0;
}

/** Whether a call or a batch of theirs is still to be settled at `waitUntil`, which would write their name again. */
async function isInFlight(services: PrivacyServices, subject: Subject, waitUntil: number): Promise<boolean> {
  const { endBatches } = await loadFindings();
  let batches = 0;
  for (const { engine, source } of services.gateways.values()) {
    batches += await endBatches(engine, source, subject, services.settings.onError);
  }
  await services.upToDate();
  while (batches > 0 || (await hasOpenReservation(services, subject))) {
    if (performance.now() + POLL_MS > waitUntil) return true;
    await sleep(POLL_MS);
  }
  return false;
}

/** In order, so that what a thing is recognised by is the last of it to go. */
async function erase(findings: Finding[], store: Store): Promise<void> {
  const writes: Write[] = [];
  for (const finding of findings) {
    const own = await finding.erase();
    // A finding's writes stay in one step if they fit, since some replace an entry.
    if (writes.length > 0 && writes.length + own.length > WRITES_AT_ONCE) await store.write(writes.splice(0));
    for (const write of own) if (writes.push(write) === WRITES_AT_ONCE) await store.write(writes.splice(0));
  }
  if (writes.length > 0) await store.write(writes);
}

function usageStage({ settings }: PrivacyServices, { id, tenant }: Subject): Stage {
  return {
    name: 'usage',
    page: async (cursor) => (await eraseUsageOf(settings, { customer: id, tenant }, Number(cursor ?? 0)))?.toString(),
  };
}

/** Resolves to false when another process keeps a store's files from being rewritten. */
async function finish(services: PrivacyServices, vacuum: boolean): Promise<boolean> {
  for (const { unindex } of cachesOf(services)) await unindex([]);
  for (const store of vacuum ? storesOf(services) : []) if ((await store.vacuum?.()) === false) return false;
  return true;
}

export async function eraseCustomer(services: PrivacyServices, given: unknown, options: unknown): Promise<Erasure> {
  const { id, tenant, timeLimitMs, unattributed, vacuum } = customerArguments('erase', eraseOptions, given, options);
  const { store } = services.settings;
  const deadline = performance.now() + timeLimitMs;
  const subject = new Subject(services.settings, id, tenant);
  const key = `erasure:${await hexDigest('SHA-256', JSON.stringify([tenant, id]))}`;

  // What a call in flight writes may land behind a walk. So the walks are made again once nothing is in flight.
  let inFlight = await isInFlight(services, subject, Math.min(deadline, performance.now() + WAIT_FOR_CALLS_MS));
  const stages = [usageStage(services, subject), ...(await stagesFor(services, subject, inFlight))];
  const plan = [inFlight, unattributed, ...stages.map((stage) => stage.name)].join();
  const [text] = await store.get([key]);
  const saved = text === undefined ? undefined : fromStored<Progress>(text);
  const progress: Progress = saved?.plan === plan ? saved : { plan, stage: 0, unattributed: 0 };
  const result = (done: boolean): Erasure => ({ done, inFlight, unattributed: progress.unattributed });

  for (let stage = stages[progress.stage]; stage; stage = stages[progress.stage]) {
    progress.cursor = await stage.page(progress.cursor, (findings, from) => {
      const erased = findings.filter(({ isUnattributed }) => !isUnattributed || unattributed === 'erase');
      progress.unattributed += findings.length - erased.length;
      return erase(erased, from);
    });
    if (progress.cursor === undefined) progress.stage++;
    await store.write([{ type: 'set', key, value: toStored(progress), ttlMs: PROGRESS_TTL_MS, pinned: true }]);
    if (performance.now() >= deadline) return result(false);
  }
  if (inFlight) return result(false);
  inFlight = await isInFlight(services, subject, 0);
  if (!inFlight && !(await finish(services, vacuum))) return result(false);
  await store.delete([key]);
  return result(!inFlight);
}
