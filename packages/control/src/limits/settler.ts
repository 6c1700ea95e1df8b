import type { Meter, Settlement } from '@trunkline/provider/internal';
import type { Alerts } from '../alerts/alerts.ts';
import { within } from '../base/store-timeout.ts';
import { MINUTE_MS, sleep } from '../base/time.ts';
import type { PendingSettlement, Settings } from '../contracts/index.ts';
import { amountOf } from '../usage/totals.ts';

export interface Settler {
  /** Resolves to whether the store took them, and never rejects. If not, they wait in a backlog until it is back. */
  settle(pending: PendingSettlement[]): Promise<boolean>;
  /** Waits up to `storeTimeoutMs` for settlements in progress, and resolves to whether there were any. */
  idle(): Promise<boolean>;
  /** Sends the backlog. */
  catchUp(): Promise<void>;
  /** During an outage, waits a while for its end and then sends the backlog. Keeps a serverless instance running. */
  outlastOutage(): Promise<void>;
}

const RETRY_AFTER_MS = [100, 500];
const MAX_BACKLOG = 10_000;
/** A flood of refused calls must leave room for those that cost something. */
const MAX_BACKLOG_IF_FREE = MAX_BACKLOG / 2;
const BATCH = 25;
const OUTLAST_MS = 3000;
/** For clocks that differ, and for the time that a settlement is under way. */
const MARGIN_MS = 5 * MINUTE_MS;

/** An old settlement may have been applied and forgotten, and must not count twice. */
function safeToRepeat({ settlement }: PendingSettlement): Settlement {
  const isOld = Date.now() - settlement.at > settlement.rememberMs - MARGIN_MS;
  return isOld ? { ...settlement, ifReserved: true } : settlement;
}

function isFree({ settlement: { used, writes } }: PendingSettlement): boolean {
  return !used.some(Boolean) && !writes.some((write) => write.type === 'add' && amountOf(write.amounts, 'nanos') > 0);
}

export function createSettler({ store, onError, storeTimeoutMs }: Settings, alerts: Alerts): Settler {
  const underWay = new Set<Promise<unknown>>();
  /** The settlements that were handed in together stay together, so that a record never overtakes its attempts. */
  const backlog: PendingSettlement[][] = [];
  let catchingUp: Promise<void> | undefined;

  async function send(pending: PendingSettlement[]): Promise<Meter[][] | undefined> {
    for (let tries = 0; ; tries++) {
      try {
        return await store.settle(pending.map(safeToRepeat));
      } catch (error) {
        const pause = RETRY_AFTER_MS[tries];
        if (pause === undefined || store.watch?.isDown) {
          onError(error);
          return undefined;
        }
        await sleep(pause);
      }
    }
  }

  async function deliver(groups: PendingSettlement[][]): Promise<boolean> {
    // `flat` takes several times as long.
    const pending = ([] as PendingSettlement[]).concat(...groups);
    const sending = send(pending);
    underWay.add(sending);
    const meters = await sending;
    underWay.delete(sending);
    if (meters && alerts.isOn) await alerts.afterSettling(pending, meters);
    // A provisional settlement need not wait, since the next sweep makes it again.
    if (!meters && !pending[0]?.settlement.undo) keep(groups);
    return meters !== undefined;
  }

  function keep(groups: PendingSettlement[][]): void {
    for (const group of groups) {
      if (backlog.length < (group.every(isFree) ? MAX_BACKLOG_IF_FREE : MAX_BACKLOG)) backlog.push(group);
      else onError(new Error("Too many settlements wait for the store, so one call's usage is lost."));
    }
    if (store.watch?.isDown) store.watch.onceBack(catchUp);
  }

  async function drain(): Promise<void> {
    while (backlog.length > 0) if (!(await deliver(backlog.splice(0, BATCH)))) return;
  }

  /** Joins a run in progress, so that a report also waits for the part that is on its way. */
  function catchUp(): Promise<void> {
    catchingUp ??= drain()
      .catch(onError)
      .finally(() => {
        catchingUp = undefined;
      });
    return catchingUp;
  }

  return {
    async settle(pending) {
      const isDelivered = await deliver([pending]);
      if (isDelivered && backlog.length > 0 && !catchingUp) await catchUp();
      return isDelivered;
    },
    async idle() {
      if (underWay.size === 0) return false;
      await within(storeTimeoutMs, Promise.all(underWay)).catch(() => {});
      return true;
    },
    catchUp,
    async outlastOutage() {
      if (backlog.length > 0) await store.watch?.isBackWithin(OUTLAST_MS);
      await catchingUp;
    },
  };
}
