import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyStore, memoryStore } from '@trunkline/control';
import { TrunklineError } from '@trunkline/provider/v4';
import { describe, expect, onTestFinished, test } from 'vitest';
import { gateway } from '../control/gateway.support.ts';
import { redisServerPath } from '../support/redis-server.ts';
import { storesForCopies } from './stores.support.ts';

const { open, names, servers } = storesForCopies();

const DAY = 86_400_000;
const RANKING = 'ranking:price:day:1';
const SMALL = 'totals:day:1:customer:["","a"]';
const FEED = { from: 0, limit: 1e4, keepMs: DAY };
const times = (count: number, make) => Array.from({ length: count }, (_, i) => make(i));
const reservation = (id: string) => ({
  id,
  claims: [{ key: 'meter:a', amount: 5, ttlMs: 2 * DAY }],
  at: Date.now(),
  expiresAt: Date.now() + 3 * DAY,
  note: () => `note of ${id}`,
});
const settlement = (id: string) => ({ ...reservation(id), reservedAt: 0, used: [2], writes: [], rememberMs: DAY });

/** More of each kind than fits in one page. */
async function filled(store) {
  const ttlMs = DAY;
  await store.write(
    times(1100, (i) => ({ type: 'set', key: `value:${i}`, value: `é😀\0${i}`, ttlMs: i ? ttlMs : undefined })),
  );
  await store.write(
    times(1200, (i) => ({ type: 'add', key: 'totals:hour:1:all', row: `${i}`, amounts: [i, 2 ** 52], ttlMs })),
  );
  await store.write(times(3, (i) => ({ type: 'add', key: SMALL, small: true, row: `${i}`, amounts: [0, i], ttlMs })));
  await store.write(times(1200, (i) => ({ type: 'append', key: 'log', id: `${i}`, value: `a b ${i}`, ttlMs })));
  await store.write([{ type: 'restart', key: 'usage:feed', epoch: 'first', position: 70 }]);
  await store.write(
    times(300, (i) => ({ type: 'push', key: 'usage:feed', value: `${i}`, keepMs: DAY, at: Date.now() - i })),
  );
  const rank = (i) => ({ group: `"t${i % 3}"`, member: `["t${i % 3}","${i}"]`, amount: i % 7, ttlMs });
  await store.write(times(300, (i) => ({ type: 'rank', key: RANKING, ...rank(i) })));
  for (const id of ['open', 'settled']) await store.admit(reservation(id));
  await store.settle([settlement('settled')]);
  return store;
}

const COUNTS = {
  values: 1100,
  meters: 1,
  totals: 1203,
  logEntries: 1200,
  feedItems: 300,
  ranks: 300,
  openReservations: 1,
};

async function contents(store) {
  const lifetimes = await store.inspect(['value:0', 'value:1', 'totals:hour:1:all', SMALL, 'log', RANKING, 'meter:a']);
  return {
    values: await store.get(times(1100, (i) => `value:${i}`)),
    tables: [...(await store.counters(['totals:hour:1:all'])), ...(await store.counters([SMALL], true))].map(
      Object.fromEntries,
    ),
    log: await store.log('log', { limit: 1e4 }),
    feed: await store.feed('usage:feed', FEED),
    rankings: await Promise.all([undefined, '"t1"'].map((group) => store.ranking(RANKING, { group, limit: 1e4 }))),
    meters: await store.meters(['meter:a']),
    overdue: await Promise.all([2, 4].map((days) => store.overdue(Date.now() + days * DAY, 10))),
    hours: lifetimes.map(({ ttlMs }) => ttlMs && Math.round(ttlMs / 3_600_000)),
  };
}

/** A store whose process dies at its `count`th change, just after that has taken effect. */
function dyingAt(count: number, store) {
  let left = count;
  const dying =
    (name: string) =>
    async (...args) => {
      const result = left > 0 && (await store[name](...args));
      if (--left <= 0) throw new Error('Killed.');
      return result;
    };
  return { ...store, write: dying('write'), admit: dying('admit'), settle: dying('settle') };
}

describe.each(names)('%s', (name) => {
  test('gives and takes every kind in pages, with its lifetime, and reports its counts', async () => {
    const [from, to, back] = [await filled(memoryStore()), open[name](), memoryStore()];
    const reports = [];
    expect(await copyStore({ from, to, onProgress: (counts) => reports.push(counts) })).toEqual(COUNTS);
    expect([reports[0].values, reports.at(-1)]).toEqual([1000, COUNTS]);
    expect(await copyStore({ from: to, to: back })).toEqual(COUNTS);
    const expected = await contents(from);
    expect(expected).toMatchObject({ hours: [undefined, 24, 24, 24, 24, 24, 48], overdue: [[], ['note of open']] });
    for (const store of [to, back]) {
      await store.settle([settlement('settled')]);
      expect(await contents(store)).toEqual(expected);
    }
  });

  test('a copy that is cut off at any write, again and again, ends the same', async () => {
    const [from, to] = [await filled(memoryStore()), open[name]()];
    let kills = 0;
    for (let isDone = false; !isDone; kills++) {
      const { message } = await copyStore({ from, to: dyingAt(kills + 1, to) }).catch((error) => error);
      expect(message).toMatch(/^Killed|finished copy, and may have been used/);
      isDone = message !== 'Killed.';
    }
    expect(kills).toBeGreaterThan(8);
    expect(await contents(to)).toEqual(await contents(from));
  }, 60_000);

  test('a target with other data is refused and left alone', async () => {
    const from = await filled(open[name]());
    const [withKey, withCall] = [open[name](), open[name]()];
    const app = gateway({ store: withKey });
    await app.key();
    await withCall.admit({ ...reservation('other'), claims: [] });
    for (const to of [withKey, withCall]) {
      await expect(copyStore({ from, to })).rejects.toThrow('`to` already holds data. Copy to an empty store');
      expect(await to.get(['copy', 'value:0'])).toEqual([undefined, undefined]);
    }
  });

  test.skipIf(name === 'memory')(
    'one store that was opened twice is refused, even if it is a copy or empty',
    async () => {
      const folder = mkdtempSync(join(tmpdir(), 'trunkline-copy-'));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      const twice = (place: string) => {
        const [from, to] = times(2, () =>
          open[name](name === 'SQLite' ? join(folder, place) : `${place}_${name.toLowerCase()}`),
        );
        onTestFinished(() => void [from.close?.(), to.close?.()]);
        return { from, to };
      };
      const [used, copied] = [twice('used'), twice('copied')];
      await expect(copyStore(used)).rejects.toThrow('`from` is empty. Check its path');
      await filled(used.from);
      await copyStore({ from: used.from, to: copied.to });
      for (const ends of [used, copied]) await expect(copyStore(ends)).rejects.toThrow('are the same store');
      expect(await used.from.get(['copy'])).toEqual([undefined]);
    },
  );
});

/** Stops a copy once the open reservation is in the target. */
async function unfinished() {
  const [from, to] = [await filled(memoryStore()), open.SQLite()];
  const onProgress = ({ openReservations }) => (openReservations ? Promise.reject(new Error('Stop.')) : undefined);
  await expect(copyStore({ from, to, onProgress })).rejects.toThrow('Stop.');
  return { from, to };
}

test('a second run takes what the source has done since, and does not charge a call that it has settled', async () => {
  const { from, to } = await unfinished();
  await from.settle([{ ...settlement('open'), rememberMs: 0 }]);
  await from.write([{ type: 'remove', key: 'log', id: '7' }]);
  await copyStore({ from, to });
  expect(await contents(to)).toEqual(await contents(from));
  expect(await to.overdue(Date.now() + 9 * DAY, 10)).toEqual([]);
});

test('an unfinished copy is refused once it has been used, and by another source', async () => {
  const { from, to } = await unfinished();
  const other = memoryStore();
  await other.set('a', '1');
  const refusal = 'an unfinished copy, and data that `from` does not have';
  await expect(copyStore({ from: other, to })).rejects.toThrow(refusal);
  await gateway({ store: to }).key();
  await expect(copyStore({ from, to })).rejects.toThrow(refusal);
});

test('a call on the source during the copy fails it, and the next run has that call', async () => {
  const [from, to] = [open.SQLite(), open.SQLite()];
  const app = gateway({ store: from });
  const key = await app.key();
  await expect(copyStore({ from, to, onProgress: () => app.statuses(key, {}) })).rejects.toThrow('Stop every instance');
  await copyStore({ from, to });
  expect(await gateway({ store: to }).control.usage.summary()).toEqual(await app.control.usage.summary());
});

test('of two copies at once, the earlier stops', async () => {
  const [from, to] = [await filled(memoryStore()), open.SQLite()];
  await expect(copyStore({ from, to, onProgress: () => copyStore({ from, to }) })).rejects.toThrow('another copy');
  expect(await contents(to)).toEqual(await contents(from));
});

test('a write whose reply was lost is sent again and counts once, and a lasting failure gives its cause', async () => {
  const [from, to] = [await filled(memoryStore()), open.SQLite()];
  const lost = new TrunklineError('store_unavailable', 'Down.', { cause: new Error('ECONNRESET') });
  let count = 0;
  const write = (...args) => to.write(...args).then((isWritten) => (++count % 3 ? isWritten : Promise.reject(lost)));
  await copyStore({ from, to: { ...to, write } });
  expect(await contents(to)).toEqual(await contents(from));
  await expect(copyStore({ from, to: { ...memoryStore(), write: () => Promise.reject(lost) } })).rejects.toThrow(
    'copyStore was cut off, and can be run again. ECONNRESET',
  );
}, 30_000);

test('a memory store that is too small fails the copy', async () => {
  const from = open.SQLite();
  await from.write(
    times(2000, (i) => ({ type: 'append', key: `log:${i}`, id: 'a', value: 'x'.repeat(100), ttlMs: DAY })),
  );
  await expect(copyStore({ from, to: memoryStore({ maxBytes: 500_000 }) })).rejects.toThrow('had no room');
});

test.skipIf(!redisServerPath)(
  "large values and log entries stay within Upstash's limits, both ways",
  async () => {
    const [from, to, back] = [open.SQLite(), open.Upstash(), open.SQLite()];
    const value = '😀\u0001'.repeat(40_000);
    await from.write(times(40, (i) => ({ type: 'set', key: `big:${i}`, value })));
    await from.write(times(40, (i) => ({ type: 'append', key: 'log', id: `${i}`, value })));
    await copyStore({ from, to });
    expect(await copyStore({ from: to, to: back })).toMatchObject({ values: 40, logEntries: 40 });
    const texts = [
      ...(await back.get(['big:39'])),
      ...(await back.log('log', { limit: 99 })).map((entry) => entry.value),
    ];
    expect(texts.filter((text) => text === value)).toHaveLength(41);
  },
  60_000,
);

test.skipIf(!redisServerPath)('the source gets no write, not even to trim an old feed', async () => {
  const from = await filled(open.Redis());
  await from.write([{ type: 'restart', key: 'usage:feed', epoch: 'old', position: 0 }]);
  await from.write([{ type: 'push', key: 'usage:feed', value: 'old', keepMs: DAY, at: 1000 }]);
  const changes = async () => /rdb_changes_since_last_save:(\d+)/.exec(await servers.upstash.redis.client.info())[1];
  const before = await changes();
  expect(await copyStore({ from, to: memoryStore() })).toMatchObject({ feedItems: 1 });
  expect(await changes()).toBe(before);
});

test.each([
  [undefined, '`from` must be a store'],
  [{ from: memoryStore(), to: 'postgres://localhost/app' }, '`to` must be a store'],
  [{ from: memoryStore(), to: memoryStore(), onProgress: true }, '`onProgress` must be a function'],
  [((store) => ({ from: store, to: store }))(memoryStore()), 'are the same store'],
])('bad options are named: %#', (options, message) => expect(copyStore(options)).rejects.toThrow(message));
