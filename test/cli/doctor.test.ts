import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort, startProgram, USER_PATH } from '../support/processes.ts';
import { BIN, manifest, newApp, startFake, TSCONFIG } from './app.support.ts';

const IMPORTS = `import { createControl, memoryStore } from '@trunkline/control';
import { createTrunkline } from '@trunkline/provider/v4';\n`;

const instance = (config: string, before = '') =>
  `${IMPORTS}${before}\nexport const trunkline = createTrunkline(${config});`;
const local = (url: string) => `providers: { llamacpp: { baseURL: '${url}' } }`;
const simple = (url: string) => `{ ${local(url)}, routes: { smart: 'llamacpp/tiny' } }`;
const routeWith = (options: string) => `import { createHandlers } from '@trunkline/next';
import { trunkline } from '../../../lib/trunkline';
export const { GET, POST } = createHandlers(trunkline, ${options});`;

test('a fallback hides nothing: each target is called once, and each fault has its fix and no secret', async () => {
  const { url, posts } = await startFake({ apiKey: 'the-right-key', models: ['gpt-5', 'claude-sonnet-4-6'] });
  const app = newApp({
    '.env.local': `OPENAI_API_KEY=the-right-key\nOPENAI_BASE_URL=${url}\nANTHROPIC_API_KEY=the-wrong-key`,
    'lib/trunkline.ts': instance(
      `{
        providers: {
          openai: {},
          anthropic: { baseURL: '${url}' },
          groq: { baseURL: '${url}' },
          spare: { dialect: 'chat', baseURL: '${url}', apiKey: ['a-revoked-key', 'the-right-key'] },
          ollama: { baseURL: 'http://127.0.0.1:${await freePort()}' },
        },
        routes: {
          smart: { targets: ['openai/gpt-5', 'inner', { model: 'openai/off', enabled: false }], fallbacks: ['ollama/qwen'] },
          inner: ['openai/gpt-5', { model: 'anthropic/claude-sonnet-4-6', when: 'false' }, 'openai/gpt-5-mni', 'groq/x', 'spare/gpt-5'],
          'openai/gpt-5': ['spare/gpt-5'],
          real: { targets: ['gpt-5'] },
        },
        defaults: { retry: true, onExhausted: () => 'Sorry.' },
        plugins: [createControl({ store: memoryStore(), requireCaller: true })],
      }`,
      'console.log(process.env); console.error(process.env); setInterval(() => {}, 1000);',
    ),
  });
  const { code, ok, checks, find, stdout, stderr } = await app.doctor();

  expect([code, ok]).toEqual([1, false]);
  expect(find('targets', 'openai/gpt-5')?.status).toBe('ok');
  const fixes = Object.fromEntries(
    checks
      .filter(({ status }) => status === 'fault')
      .map(({ subject, message, fix }) => [subject, `${message} ${fix}`]),
  );
  expect(fixes).toEqual({
    'anthropic/claude-sonnet-4-6': expect.stringContaining('Check ANTHROPIC_API_KEY'),
    'openai/gpt-5-mni': expect.stringContaining("Did you mean 'gpt-5-mini'?"),
    'groq/x': expect.stringContaining('Set GROQ_API_KEY'),
    'spare/gpt-5': expect.stringContaining('key 1 of 2'),
    'ollama/qwen': expect.stringContaining('Start the server, or correct providers.ollama.baseURL'),
  });
  expect(
    posts()
      .filter(({ status }) => status === 200)
      .map(({ maxOutputTokens }) => maxOutputTokens),
  ).toEqual([16, 16]);
  expect(stderr).toContain('[5/5] Calling');
  expect(stdout + stderr).not.toMatch(/the-right-key|the-wrong-key|a-revoked-key/);
});

test('each kind of route gets its own kind of call', async () => {
  const { url, posts } = await startFake();
  const app = newApp({
    'lib/trunkline.js': instance(`{
      providers: { openai: { baseURL: '${url}', apiKey: 'k' }, llamacpp: { baseURL: '${url}' } },
      routes: { a: 'openai/text-embedding-3-small', vectors: 'llamacpp/mine', draw: 'openai/gpt-image-1', 'any/*': 'openai/*' },
      defaultRoutes: { embeddings: 'vectors' },
    }`),
  });
  const { faults, find } = await app.doctor();
  expect(faults).toEqual([]);
  expect(posts().map(({ path }) => path)).toEqual(['/v1/embeddings', '/v1/embeddings']);
  expect([find('targets', 'openai/gpt-image-1')?.status, find('targets', 'route any/*')?.status]).toEqual([
    'skipped',
    'skipped',
  ]);
  expect(find('prices', 'openai/text-embedding-3-small')).toBeUndefined();
});

test("a target's own dialect and arguments are sent, and an AI SDK model is called as it is", async () => {
  const { url, posts } = await startFake();
  const config = `{
    providers: { anthropic: { baseURL: '${url}', apiKey: 'k' }, openai: { baseURL: '${url}', apiKey: 'k' } },
    routes: { smart: [
      { model: 'anthropic/claude-sonnet-4-5', providerArgs: { thinking: { type: 'enabled', budget_tokens: 2000 } } },
      { model: 'openai/gpt-5', dialect: 'chat' },
      createOpenAI({ baseURL: '${url}', apiKey: 'sdk' })('gpt-4.1'),
    ] },
  }`;
  const app = newApp({ 'lib/trunkline.ts': instance(config, "import { createOpenAI } from '@ai-sdk/openai';") }, [
    '@trunkline',
    '@ai-sdk',
  ]);
  expect((await app.doctor()).faults).toEqual([]);
  const served = posts().filter(({ status }) => status === 200);
  expect(served.map(({ dialect, apiKey }) => `${dialect} ${apiKey}`).sort()).toEqual([
    'chat k',
    'messages k',
    'responses sdk',
  ]);
});

describe('money', () => {
  test.each([[[]], [['--no-calls', '--yes']]])(
    'with no terminal, %j spends nothing and still finds a wrong key',
    async (flags) => {
      const { url, posts } = await startFake({ apiKey: 'another' });
      const { code, find } = await newApp({ 'lib/trunkline.ts': instance(simple(url)) }).doctor(flags);
      expect(find('targets', 'llamacpp/tiny')).toMatchObject({ status: 'skipped', fix: 'Run again with --yes.' });
      expect([code, find('targets', 'provider llamacpp')?.status, posts()]).toEqual([1, 'fault', []]);
    },
  );

  test.skipIf(process.platform !== 'linux').each([
    ['y', 1],
    ['\r', 0],
  ])('in a terminal, the answer %j makes %i calls', async (answer, count) => {
    const { url, posts } = await startFake();
    const app = newApp({ 'lib/trunkline.ts': instance(simple(url)) });
    const typed = `until [ -e go ]; do sleep 0.1; done; printf '${answer}'; until [ -e done ]; do sleep 0.1; done`;
    const command = `(${typed}) | script -qec 'stty cols 200 rows 50; node "${BIN}" doctor; touch done' /dev/null`;
    const program = startProgram('sh', ['-c', command], { cwd: app.folder, env: { PATH: USER_PATH } });
    onTestFinished(() => program.stop());
    await program.until(() => program.output().includes('at your cost?'));
    expect(posts()).toEqual([]);
    app.write({ go: '' });
    await program.exited;
    expect([posts().length, program.output()]).toEqual([count, expect.stringContaining('0 faults')]);
  });

  test.each([
    ['', 'warning'],
    ["routes: { other: { budget: { usd: 1, period: 'day' } } }", 'warning'],
    ["routes: { smart: { budget: { usd: 1, period: 'day' } } }", 'fault'],
    ["plans: { free: { allowance: { usd: 1, period: 'month' } } }", 'fault'],
  ])('a model with no price, under { %s }, is a %s', async (policies, status) => {
    const { url } = await startFake();
    const config = `{ ${local(url)}, routes: { smart: 'llamacpp/tiny', other: 'llamacpp/priced' },
      models: { 'llamacpp/priced': { price: { input: 0, output: 0 } } }, plugins: [createControl({ store: memoryStore(), ${policies} })] }`;
    const { checks } = await newApp({ 'lib/trunkline.ts': instance(config) }).doctor([]);
    expect(checks.filter(({ area }) => area === 'prices')).toMatchObject([{ subject: 'llamacpp/tiny', status }]);
  });
});

describe('loading', () => {
  test.each([
    ['tsconfig.json', 'ts', {}],
    ['jsconfig.json', 'js', { type: 'module' }],
  ])('as Next.js does, with %s, server-only, JSX and a default export', async (name, extension, more) => {
    const [development, production] = [await startFake(), await startFake()];
    const app = newApp({
      'package.json': manifest({}, more),
      [name]: TSCONFIG,
      '.env': `ADDRESS=${production.url}\nLLAMACPP_BASE_URL=\${ADDRESS}`,
      '.env.development.local': `LLAMACPP_BASE_URL=${development.url}`,
      [`server/routes.${extension}x`]: "export const routes = { smart: 'llamacpp/tiny' };",
      [`server/ai.${extension}`]: `import 'server-only';\nimport { routes } from '@/server/routes';\n${IMPORTS}export default createTrunkline({ routes });`,
    });
    expect((await app.doctor()).faults).toEqual([]);
    expect([development.posts().length, production.posts().length]).toEqual([1, 0]);
    await app.doctor(['server/ai', '--yes', '--production']);
    expect([development.posts().length, production.posts().length]).toEqual([1, 1]);
  });

  test('one of several instances, or a function that makes one, is named with --export', async () => {
    const { url } = await startFake();
    const make = `createTrunkline(${simple(url)})`;
    const app = newApp({
      'ai.ts': `${IMPORTS}export const a = ${make}, b = { it: ${make} }, c = async () => ${make}, d = a.as({ id: 'x' });`,
    });
    expect((await app.doctor([])).faults).toMatchObject([{ message: 'It exports several instances: a and b.it.' }]);
    for (const name of ['b', 'c']) expect((await app.doctor(['--export', name])).ok).toBe(true);
  });

  test.each([
    [{}, 'trunkline init'],
    [{ 'lib/trunkline.ts': 'export const other = 1;' }, 'It exports other.'],
    [{ 'lib/trunkline.ts': "import 'not-installed';" }, 'Install that package'],
    [{ 'lib/trunkline.ts': "const key = 'sk-written-in-code' oops;" }, 'trunkline.ts:1:'],
    [{ 'lib/trunkline.ts': instance("{ routes: { smart: 'opnai/gpt-5' } }") }, "Did you mean 'openai'?"],
    [
      { 'lib/trunkline.ts': 'throw new Error(process.env.MY_SECRET);', '.env': 'MY_SECRET=sk-written-in-env' },
      '[redacted]',
    ],
    [
      { 'lib/trunkline.ts': instance('{}', "Promise.reject(new Error('redis://u:sk-written@host'));") },
      'redis://u:[redacted]@host',
    ],
    [{ 'lib/trunkline.ts': instance('{}') }, 'It has no target'],
    [{ 'lib/trunkline.ts': instance('{}'), '.env.local': Buffer.from('A=b', 'utf16le') }, 'UTF-16'],
  ])('a fault is reported, in JSON too (%#)', async (files, words) => {
    const { code, faults, stdout, stderr } = await newApp(files).doctor();
    expect(JSON.stringify(faults)).toContain(words);
    expect(stdout + stderr).not.toContain('sk-written');
    expect(code).toBe(1);
  });

  test("a key in the shell that overrules the file's, and one that browsers would get, are named", async () => {
    const { url } = await startFake();
    const app = newApp({
      'lib/trunkline.ts': instance(simple(url)),
      '.env': 'LLAMA_API_KEY=mine\nNEXT_PUBLIC_OPENAI_API_KEY=k',
    });
    const { stdout } = await app.run(['doctor'], { LLAMA_API_KEY: 'stale' });
    expect(stdout).toContain('Fix: Unset LLAMA_API_KEY in the shell.');
    expect(stdout).toContain('Fix: Name it OPENAI_API_KEY');
  });
});

test('an address in a variable that its preset does not read is a warning', async () => {
  const { url } = await startFake();
  const providers = '{ anthropic: {}, openai: {}, groq: { baseURL: process.env.GROQ_BASE_URL } }';
  const app = newApp({
    '.env': ['ANTHROPIC', 'OPENAI', 'GROQ'].map((name) => `${name}_API_KEY=k\n${name}_BASE_URL=${url}`).join('\n'),
    'lib/trunkline.ts': instance(`{ providers: ${providers}, fetch: async () => Response.json({ data: [] }) }`),
  });
  const { stdout } = await app.run(['doctor', '--no-calls']);
  expect(stdout.match(/does not read \w+/g)).toEqual(['does not read ANTHROPIC_BASE_URL']);
});

test('a target that never answers is given up on', async () => {
  const { url } = await startFake({ respond: () => new Promise(() => {}) });
  const { faults } = await newApp({ 'lib/trunkline.ts': instance(simple(url)) }).doctor(['--yes', '--timeout', '1,5']);
  expect(faults).toMatchObject([{ subject: 'llamacpp/tiny', fix: expect.stringContaining('--timeout') }]);
});

test.each([
  ["{ auth: 'none' }", 'warning', 'auth: { keys'],
  ['{ auth: { keys: [process.env.GATEWAY_KEY] } }', 'fault', 'Set GATEWAY_KEY'],
])('a route with %s is a %s', async (options, status, words) => {
  const { url } = await startFake();
  const path = 'app/v1/[...path]/route.ts';
  const files = {
    'lib/trunkline.ts': instance(simple(url)),
    [path]: routeWith(options),
    'proxy.ts': '',
    'vercel.json': '{}',
  };
  const { find, checks } = await newApp(files).doctor([]);
  expect(find('handlers', path)).toMatchObject({ status, fix: expect.stringContaining(words) });
  expect(find('handlers', 'proxy.ts')?.fix).toContain('(?!v1/)');
  expect(checks.filter(({ area, subject }) => area === 'serverless' && subject === path).map(({ fix }) => fix)).toEqual(
    [
      expect.stringContaining('maxDuration'),
      expect.stringContaining('{"app/v1/**/route.ts":{"supportsCancellation":true}}'),
    ],
  );
});

test('what would fail on a serverless platform is a fault only for an app that is bound for one', async () => {
  const { url } = await startFake();
  const config = `{ ...${simple(url)}, plugins: [createControl({ store: memoryStore() })] }`;
  const app = newApp({ 'lib/trunkline.ts': instance(config) });
  expect(await app.doctor([])).toMatchObject({ code: 0, stdout: expect.stringContaining('waitUntil: after') });
  expect((await app.doctor(['--serverless'])).faults.map(({ subject }) => subject)).toEqual([
    'memory store',
    'provider llamacpp',
  ]);
  expect((await app.doctor(['--no-serverless'], { VERCEL: '1' })).stdout).not.toContain('serverless');
});

test.each(['null', "{ error: { code: 'configuration' } }"])('a route that fails with %s is skipped', async (body) => {
  const path = 'app/v1/[...path]/route.ts';
  const app = newApp({
    'lib/trunkline.ts': instance('{}'),
    [path]: `${routeWith("{ auth: 'none' }").replace('GET, ', '')}
export const GET = () => Response.json(${body}, { status: 500 });`,
  });
  expect((await app.doctor(['--no-calls'])).find('handlers', path)?.status).toBe('skipped');
});
