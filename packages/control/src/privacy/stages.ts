import {
  type DataSearch,
  extensionOf,
  type Finder,
  type Finding,
  type LogEntry,
  loadFindings,
  type Store,
} from '@trunkline/provider/internal';
import { indexOf } from '../auth/keys.ts';
import { sleep } from '../base/time.ts';
import { logOf } from '../records/logs.ts';
import { type Cache, findCached } from './find-cache.ts';
import { findAlerts, findAudited, findKeys } from './find-in-logs.ts';
import { findAccounts, findProvisional } from './find-limits.ts';
import { findLogs, findRecords, findTotals } from './find-usage.ts';
import type { PrivacyServices } from './services.ts';
import type { Subject } from './subject.ts';

const KEYS_PER_PAGE = 1000;
/** The values of this many keys, or this many entries of a log, are in memory at once. */
const GROUP = 100;

/** Takes what a group of keys or entries held. */
export type Take = (findings: Finding[], store: Store) => Promise<void>;

/** One pass over a store or a log, which an export and an erasure both make a page at a time. */
export interface Stage {
  name: string;
  /** Finds nothing that an export shows. */
  onlyErases?: boolean;
  /** Resolves to the next page's cursor, or to `undefined` after the last page. */
  page(cursor: string | undefined, take: Take): Promise<string | undefined>;
}

function walking(name: string, search: DataSearch, finders: Finder[]): Stage {
  const { store } = search;
  return {
    name,
    async page(from, take) {
      const { keys, cursor } = await store.walk(from, KEYS_PER_PAGE);
      // Sorted, the keys of one kind fall into few groups, and so take few reads.
      keys.sort();
      for (let start = 0; start < keys.length; start += GROUP) {
        const group = keys.slice(start, start + GROUP);
        for (const find of finders) await take(await find(group, search), store);
      }
      // A store inside the process answers at once, and would keep the event loop from other requests.
      if (cursor !== undefined) await sleep(0);
      return cursor;
    },
  };
}

function reading(name: string, store: Store, log: string, find: (entries: LogEntry[]) => Promise<Finding[]>): Stage {
  return {
    name,
    async page(after, take) {
      const entries = await store.log(log, { after, limit: GROUP });
      await take(await find(entries), store);
      return entries[GROUP - 1]?.id;
    },
  };
}

export function cachesOf({ gateways }: PrivacyServices): Cache[] {
  const plugins = [...gateways.values()].flatMap(({ engine }) => engine.config.plugins ?? []);
  return plugins.flatMap((plugin) => extensionOf(plugin)?.cache ?? []);
}

/** The plugin, the gateway and each cache may have a store of their own. */
export function storesOf(services: PrivacyServices): Store[] {
  const others = [...services.gateways.keys(), ...cachesOf(services).map(({ store }) => store)];
  return [...new Set([services.settings.store, ...others.flatMap((store) => store ?? [])])];
}

/** In order: content goes before the usage records and the keys that tell whose it is. */
export async function stagesFor(services: PrivacyServices, subject: Subject, isInFlight: boolean): Promise<Stage[]> {
  const { CONTENT_FINDERS, findConversations } = await loadFindings();
  const { store } = services.settings;
  const caches = cachesOf(services);
  const searches = storesOf(services).map((one): DataSearch => {
    const gateway = services.gateways.get(one) ?? [...services.gateways.values()].at(-1);
    return { store: one, subject, responses: gateway?.engine.config.responses, isInFlight };
  });
  const own = (...finders: (typeof findRecords)[]): Finder[] =>
    finders.map((find) => (keys) => find(keys, store, subject));
  const cached: Finder = (keys, search) => findCached(keys, search.store, subject, caches);
  const keys = (action: 'revoke' | 'delete'): Stage =>
    reading(`${action}-keys`, store, indexOf(subject.tenant), (entries) =>
      findKeys(entries, services, subject, action),
    );
  const logs = (['alerts', 'audit'] as const).flatMap((name) =>
    [...new Set([undefined, subject.tenant])].map((tenant, index) => {
      const [log, find] = [logOf(name, tenant), name === 'alerts' ? findAlerts : findAudited];
      const stage = reading(`${name}${index}`, store, log, (entries) => find(entries, log, subject));
      // A tenant's log repeats its entries of the main one.
      return { ...stage, onlyErases: tenant !== subject.tenant };
    }),
  );
  const counters = own(findLogs, findTotals, findAccounts, findProvisional);
  return [
    keys('revoke'),
    ...searches.map((search, index) => walking(`content${index}`, search, [...CONTENT_FINDERS, cached])),
    ...searches.map((search, index) =>
      walking(`records${index}`, search, [findConversations, ...(index === 0 ? own(findRecords) : [])]),
    ),
    { ...walking('counters', searches[0] as DataSearch, counters), onlyErases: true },
    ...logs,
    ...(isInFlight ? [] : [{ ...keys('delete'), onlyErases: true }]),
  ];
}
