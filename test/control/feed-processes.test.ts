import { setTimeout as sleep } from 'node:timers/promises';
import { createControl } from '@trunkline/control';
import { createFakeUpstream } from '@trunkline/provider/testing';
import OpenAI from 'openai';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BACK_ENDS, lacksServer, SHARED_STORES } from '../support/stores.ts';
import { sumOf } from './customer-usage.support.ts';
import { startInstance } from './processes.support.ts';

const CALLS_EACH = 40;
const CUSTOMERS = ['ada', 'bob', 'cy'];
const CREDIT_USD = 50;
/** The allowance runs out early, so that most calls draw on credit. The markup leaves a fraction to round. */
const PLANS = { plans: { pro: { allowance: { usd: 0.1, period: 'total' }, markup: 1.2345678 } }, defaultPlan: 'pro' };

// A pooler changes nothing about a process that dies.
for (const name of SHARED_STORES.filter((each) => each !== 'PgBouncer')) {
  const start = BACK_ENDS[name];
  test.skipIf(lacksServer(name))(
    `on ${name}, a feed that is read while four processes write and one is killed agrees with the totals and the ledger`,
    async () => {
      const upstream = createFakeUpstream({
        respond: ({ turns: [{ text }], model }) =>
          text === 'hang'
            ? { fault: 'hang' }
            : text === 'cut' && upstream.requests.length % 2
              ? { fault: 'cut' }
              : { text: model, usage: { inputTokens: 3, outputTokens: Number(text) || 5 } },
      });
      const [backEnd, server] = [await start(), await upstream.listen()];
      const options = { ...PLANS, storeTimeoutMs: 20_000 };
      const instances = await Promise.all(
        [1, 2, 3, 4].map(() => startInstance({ ...options, ...backEnd.options, upstreamUrl: server.url })),
      );
      onTestFinished(async () => {
        vi.useRealTimers();
        await Promise.all(instances.map((instance) => instance.kill()));
        await server.close();
        await backEnd.stop();
      });
      const { usage, keys, customers } = createControl({ ...options, store: backEnd.store });
      const secrets = [];
      for (const customer of CUSTOMERS) {
        await customers.addCredit(customer, { usd: CREDIT_USD, idempotencyKey: 'first' });
        secrets.push((await keys.create({ name: 'app', customer })).secret);
      }
      const ask = ({ url }, i, content) =>
        new OpenAI({ apiKey: secrets[i % 3], baseURL: `${url}/v1`, maxRetries: 0 }).chat.completions
          .create({ model: 'two', max_tokens: 50, messages: [{ role: 'user', content }] })
          .withResponse()
          .then(({ response }) => response.headers.get('x-trunkline-request-id'))
          .catch(() => undefined);

      const items = [];
      let { cursor } = await usage.feed();
      async function readOn() {
        for (let hasMore = true; hasMore; ) {
          const page = await usage.feed({ after: cursor, limit: 7 });
          items.push(...page.items);
          ({ cursor, hasMore } = page);
        }
      }
      backEnd.front?.repeatWrites();
      const hung = [0, 1].map((i) => ask(instances[0], i, 'hang'));
      await vi.waitFor(() => expect(upstream.requests).toHaveLength(2), 30_000);
      const answered = [];
      let writers = instances.length;
      const writing = instances.map(async (instance, at) => {
        for (let i = 0; i < CALLS_EACH; i += 4) {
          const asked = [i, i + 1, i + 2, i + 3].map((n) => ask(instance, n, n % 5 ? String(n + 1) : 'cut'));
          if (at === 0 && i === CALLS_EACH / 2) await Promise.race(asked).then(instance.kill);
          answered.push(...(await Promise.all(asked)).filter((id) => id && at > 0));
        }
        if (at > 0) await instance.settled();
      });
      for (const one of writing) one.finally(() => writers--).catch(() => {});
      while (writers > 0) await readOn().then(() => sleep(5));
      await Promise.all([...writing, ...hung]);
      vi.setSystemTime(Date.now() + 16 * 60_000);
      await readOn();

      const ofType = (wanted) => items.filter(({ type }) => type === wanted).map(({ requestId }) => requestId);
      expect(items).toEqual((await usage.feed({ limit: 1000 })).items);
      expect(new Set(items.map(({ id }) => id)).size).toBe(items.length);
      expect(answered.length).toBeGreaterThan(2 * CALLS_EACH);
      expect(
        ofType('call')
          .filter((id) => answered.includes(id))
          .sort(),
      ).toEqual(answered.sort());
      expect([ofType('expired').length >= 2, ofType('attempt').length > 0]).toEqual([true, true]);
      expect(await usage.summary()).toMatchObject(sumOf(items));
      for (const customer of CUSTOMERS) {
        const sums = sumOf(items.filter((item) => item.customer === customer));
        expect(await usage.summary({ customer })).toMatchObject(sums);
        const { allowanceLeftUsd, creditUsd } = await customers.status(customer);
        expect([allowanceLeftUsd, Math.round((0.1 + CREDIT_USD - creditUsd) * 1e9) / 1e9]).toEqual([0, sums.priceUsd]);
        const { items: entries } = await customers.ledger(customer, { limit: 1000 });
        expect(entries.reduce((sum, { usd }) => sum + Math.round(usd * 1e9), 0) / 1e9).toBe(creditUsd);
      }
    },
    120_000,
  );
}
