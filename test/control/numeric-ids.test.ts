import { createControl, memoryStore } from '@trunkline/control';
import { withAdmin } from '@trunkline/control/admin';
import { generateText } from 'ai';
import { describe, expect, test } from 'vitest';
import { gateway } from './gateway.support.ts';

const PLANS = { plans: { free: {} }, defaultPlan: 'free' };
const ask = (trunkline, caller) =>
  generateText({ model: trunkline.as({ id: 'app', ...caller })('one'), prompt: 'Hi', maxOutputTokens: 100 });

describe("a database's numeric id", () => {
  test.each([
    [{ user: 42 }, {}, undefined],
    [{ user: 42, customer: 'team' }, PLANS, undefined],
    [{ user: 42, tenant: 7 }, {}, '7'],
  ])('in %j is exported and erased under its text', async (caller, options, tenant) => {
    const users = { '*': { limits: { requestsPerDay: 2 } } };
    const tenants = { '*': { limits: { requestsPerDay: 10 } } };
    const { trunkline, control, settled } = gateway({ ...options, users, tenants, usage: { prompts: true } });
    const input = 'My secret';
    await ask(trunkline, caller);
    await ask(trunkline, { ...caller, user: 43 });
    await (await trunkline.as({ id: 'app', ...caller }).respond('responses', { model: 'one', input })).text();
    await settled();

    const { calls, responses } = await control.customers.export('42', { tenant });
    expect([calls.length, responses.length]).toEqual([2, 1]);
    expect(await control.customers.erase('42', { tenant })).toMatchObject({ done: true, unattributed: 0 });
    expect((await control.usage.records()).items.map(({ user }) => user)).toEqual([43]);
    expect((await control.customers.export('42', { tenant })).responses).toEqual([]);
    // Their day's two requests are forgotten too.
    expect((await ask(trunkline, caller)).finishReason).toBe('stop');
  });

  test('is refused as a tenant under plans, where it would miss the customer who paid', async () => {
    const { trunkline, upstream } = gateway(PLANS);
    await expect(ask(trunkline, { user: 'ada', tenant: 7 })).rejects.toThrow('`tenant` is not a string');
    await ask(trunkline, { user: 'ada', tenant: null });
    expect(upstream.requests).toHaveLength(1);
  });

  test('is refused as a tenant under the admin API', async () => {
    const control = withAdmin(createControl({ store: memoryStore() }));
    const { trunkline } = gateway({ config: { plugins: [control] }, handlerOptions: { auth: control.auth } });
    await control.admin.tenants.save({ name: '7' });
    await expect(ask(trunkline, { tenant: 7 })).rejects.toThrow('`tenant` is not a string');
  });

  test.each(['user', 'tenant', 'environment'])('is refused as a bigint in `%s`, with the fix', (member) => {
    expect(() => gateway().trunkline.as({ id: 'app', [member]: 42n })).toThrow(`\`${member}\` is a string, such as`);
  });
});
