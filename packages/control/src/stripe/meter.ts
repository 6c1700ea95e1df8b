import { TrunklineError } from '@trunkline/provider/internal';
import * as z from 'zod/v4';
import { callback, checked, name, time } from '../base/check.ts';
import { HOUR_MS } from '../base/time.ts';
import type { Control } from '../create-control.ts';
import type { FeedPage } from '../usage/feed.ts';
import type { FeedItem } from '../usage/feed-items.ts';
import { type Sending, sendPage } from './meter-page.ts';
import { type HeldProgress, holdProgress, type Progress, progressKey } from './meter-progress.ts';
import { findMeter, REQUEST_TIMEOUT_MS } from './meter-requests.ts';
import { checkPlanNames, settingsBehind, stripeClient } from './shared.ts';
import type { MeterRun, SkippedItem, StripeMeter, StripeMeterOptions } from './types.ts';

const WHERE = 'createStripeMeter';
/** A page is read again until all of it is sent, so this must never shrink. */
const PAGE_ITEMS = 100;

const meterOptions = z.strictObject({
  stripe: stripeClient,
  eventName: name.max(100),
  stripeCustomerOf: callback<StripeMeterOptions['stripeCustomerOf']>(),
  plans: z.array(name).min(1).optional(),
  tenant: name.optional(),
  since: time.optional(),
  onSkipped: callback<Sending['onSkipped']>().optional(),
});

const runOptions = z.strictObject({
  timeLimitMs: z.number().min(1000).max(HOUR_MS).default(45_000),
  skipGap: z.boolean().default(false),
});

function gapError(cause: unknown): TrunklineError {
  const what = 'The usage feed has dropped items that were never sent to Stripe (see `usage.feedDays`).';
  const fix = 'Bill them from `usage.report`, then call `send({ skipGap: true })` once to go on.';
  return new TrunklineError('not_found', `${what} ${fix}`, { param: 'skipGap', cause });
}

/**
 * Sends the price of each call to a Stripe Billing meter, in nano-dollars.
 *
 * @example
 * const meter = createStripeMeter(control, { stripe, eventName: 'ai_usage', stripeCustomerOf });
 * await meter.send(); // from a cron route
 */
export function createStripeMeter(control: Control, options: StripeMeterOptions): StripeMeter {
  const settings = settingsBehind(control, WHERE);
  const parsed = checked(meterOptions, options, WHERE, 'configuration');
  const { stripe, eventName, stripeCustomerOf, tenant, since = 0, onSkipped = reportSkipped } = parsed;
  const checkPlans = (): void => checkPlanNames(settings, parsed.plans ?? [], WHERE);
  if (!settings.stored) checkPlans();
  const plans = parsed.plans?.map((plan) => plan.toLowerCase());

  function reportSkipped({ item, message }: SkippedItem): void {
    const what = `Stripe: the item ${item.id} ($${item.priceUsd}, request ${item.requestId}) was not sent to the meter`;
    settings.onError(new TrunklineError('invalid_request', `${what}: ${message}`));
  }

  const isBilled = (item: FeedItem): boolean =>
    item.priceUsd !== 0 &&
    (item.customer !== undefined || item.erased === true) &&
    Date.parse(item.at) >= since &&
    (plans?.includes(item.plan?.toLowerCase() ?? '') ?? true);

  async function nextPage(progress: Progress, skipGap: boolean): Promise<FeedPage> {
    const read = (after?: string): Promise<FeedPage> => control.usage.feed({ after, tenant, limit: PAGE_ITEMS });
    try {
      return await read(progress.cursor);
    } catch (error) {
      const { code, param } = error as TrunklineError;
      if (code !== 'not_found' || param !== 'after') throw error;
      if (!skipGap) throw gapError(error);
      return read();
    }
  }

  async function sendPages(sending: Sending, held: HeldProgress, skipGap: boolean): Promise<MeterRun['ended']> {
    const { progress } = held;
    const isOpen = (item: FeedItem): boolean => isBilled(item) && !progress.done.includes(item.id);
    while (Date.now() < sending.deadline) {
      const { items, cursor, hasMore } = await nextPage(progress, skipGap);
      const open = items.filter(isOpen);
      if (open.length > 0 && !(await sendPage(sending, open, held.save))) return 'busy';
      if (open.some(isOpen)) break;
      Object.assign(progress, { cursor, done: [], unconfirmed: {} });
      if (!hasMore) return 'caught-up';
    }
    return 'time-limit';
  }

  return {
    async send(given = {}) {
      const { timeLimitMs, skipGap } = checked(runOptions, given, 'send');
      const deadline = Date.now() + timeLimitMs;
      const counts = { sent: 0, skipped: 0 };
      // Stored plans come and go. With a wrong name, the cursor would pass items that are then never billed.
      await settings.stored?.ready();
      checkPlans();
      const meter = await findMeter(stripe, eventName, deadline);
      const key = progressKey(eventName, meter.livemode, tenant);
      const held = await holdProgress(settings.store, key, deadline + REQUEST_TIMEOUT_MS);
      if (!held) return { ...counts, ended: 'busy' };
      const lookUps = { stripeIds: new Map(), existing: new Map() };
      const { progress } = held;
      const sending = { stripe, stripeCustomerOf, onSkipped, meter, deadline, progress, counts, ...lookUps };
      const ended = await sendPages(sending, held, skipGap).catch(async (error) => {
        await held.release().catch(settings.onError);
        throw error;
      });
      return { ...counts, ended: (await held.release()) ? ended : 'busy' };
    },
  };
}
