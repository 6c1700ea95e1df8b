import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { freePort } from '../support/processes.ts';
import { manifest, newApp, startFake, TSCONFIG } from './app.support.ts';

const ROUTE = 'app/api/llm/[...path]/route';
const INSTANCE = "import { createTrunkline } from '@trunkline/provider';\n";

test.each([
  ['^5.0.1', 'provider'],
  ['~6.0.3', 'provider/v3'],
  ['7.1.5', 'provider/v4'],
])('an app on ai %s imports %s', async (ai, entry) => {
  const app = newApp({ 'package.json': manifest({ ai }), 'tsconfig.json': TSCONFIG });
  expect((await app.run(['init'])).code).toBe(0);
  expect(app.read('lib/trunkline.ts')).toContain(`from '@trunkline/${entry}';`);
  expect(app.read(`${ROUTE}.ts`)).toContain("import { trunkline } from '@/lib/trunkline';");
});

test.each([
  ['package-lock.json', 'npm i', 'npx --no -- trunkline doctor'],
  ['pnpm-lock.yaml', 'pnpm add', 'pnpm exec trunkline doctor'],
  ['yarn.lock', 'yarn add', 'yarn exec trunkline'],
  ['bun.lock', 'bun add', 'bun x trunkline doctor'],
])('with %s and no ai, the steps name the major that the instance is for', async (lockfile, add, execute) => {
  const app = newApp({ [lockfile]: '' });
  const { stdout } = await app.run(['init']);
  const [, major] = /for ai (\d)/.exec(app.read('lib/trunkline.js')) ?? [];
  expect(stdout).toContain(`${add} ai@${major} zod`);
  expect(stdout).toContain(execute);
});

test("a monorepo's root names its app, which gets the hoisted ai and a git install's imports", async () => {
  const app = newApp({
    'package.json': '{}',
    'pnpm-lock.yaml': '',
    'node_modules/ai/package.json': '{ "version": "6.0.1" }',
    'base.json': '{ "compilerOptions": { "paths": { "~/*": ["./apps/web/src/*"], }, }, // shared\n}',
    'apps/web/package.json': manifest({ ai: 'catalog:', trunkline: 'git+file:///trunkline' }),
    'apps/web/tsconfig.json': '\uFEFF{ "extends": "../../base.json" }',
    'apps/web/src/app/page.tsx': '',
  });
  expect(await app.run(['init'])).toMatchObject({ code: 1, stderr: expect.stringContaining('--cwd apps/web') });
  expect((await app.run(['init', '--cwd', 'apps/web/'])).stdout).toContain('pnpm exec');
  expect(app.read('apps/web/src/lib/trunkline.ts')).toContain("from 'trunkline/provider/v3'");
  expect(app.read(`apps/web/src/${ROUTE}.ts`)).toMatch(/from 'trunkline\/next';\n.* from '~\/lib\/trunkline'/);
});

test('JavaScript on the pages router, with no alias and an untidy .env.local, passes the doctor', async () => {
  const { url } = await startFake({ apiKey: 'provider-key', models: ['text-embedding-3-small', "it's local"] });
  const env = `\uFEFFexport OPENAI_API_KEY="provider-key"\r\nANTHROPIC_API_KEY=\r\n# GROQ_API_KEY=x\r\nOPENAI_BASE_URL = '${url}/'`;
  const app = newApp({
    'src/pages/index.js': '',
    '.env.local': env,
    '.env': 'VERCEL_OIDC_TOKEN=x\nDATABASE_URL=mysql://db',
  });
  const { stdout } = await app.run(['init'], { MISTRAL_API_KEY: 'of-the-shell' });

  expect(app.read('src/lib/trunkline.js')).toContain("smart: ['openai/it\\'s local'],");
  expect(app.read(`src/${ROUTE}.js`)).toContain("from '../../../../lib/trunkline'");
  const added = app.read('.env.local').replace(env, '');
  expect(added).toMatch(/^\r\n\r\n#.*\r\nTRUNKLINE_API_KEY=\w{64}\r\n$/);
  expect(stdout).not.toMatch(/provider-key|\w{64}/);
  const report = await app.doctor();
  expect(report.faults).toEqual([]);
  expect(report.find('targets', "openai/it's local")?.status).toBe('ok');
  expect(report.find('handlers', `src/${ROUTE}.js`)?.status).toBe('ok');
});

test('an app that has no provider yet needs only lines in .env.local', async () => {
  const { url, posts } = await startFake();
  const app = newApp({ 'tsconfig.json': TSCONFIG });
  await app.run(['init']);
  expect((await app.doctor(['--no-calls'])).faults.map(({ message }) => message)).toEqual([
    expect.stringContaining('ANTHROPIC_API_KEY'),
    expect.stringContaining('OPENAI_API_KEY'),
  ]);
  app.write({
    '.env.local': `${app.read('.env.local')}TRUNKLINE_MODELS=llamacpp/a, llamacpp/b,\nLLAMACPP_BASE_URL=${url}`,
  });
  expect((await app.doctor()).faults).toEqual([]);
  expect(
    posts()
      .map(({ model }) => model)
      .sort(),
  ).toEqual(['a', 'b']);
});

test('keys in any .env file give the route its targets, and a local server that is down is named', async () => {
  const down = `http://127.0.0.1:${await freePort()}`;
  const app = newApp({
    '.env.production': 'ANTHROPIC_API_KEY=a',
    '.env': `GOOGLE_GENERATIVE_AI_API_KEY=b\nOLLAMA_BASE_URL=${down}`,
  });
  const { stdout } = await app.run(['init']);
  expect(app.read('lib/trunkline.js')).toMatch(/smart: \['anthropic\/claude[\w-]+', 'gemini\/gemini[\w.-]+'\]/);
  expect(stdout).toContain("Add 'ollama/your-model' to the route in lib/trunkline.js");
});

test.each([
  ['POSTGRES_URL=postgresql://u:p@127.0.0.1/db', [], 'process.env.POSTGRES_URL', ' pg @types/pg'],
  ['KV_REST_API_URL=https://127.0.0.1\nDATABASE_URL=postgres://127.0.0.1', [], 'upstashStore()', ' @upstash/redis'],
  ['', ['--store', 'Postgres'], 'process.env.DATABASE_URL', 'Set DATABASE_URL in .env.local'],
])('the store follows %j and %j', async (env, flags, code, step) => {
  const app = newApp({ '.env': env, 'tsconfig.json': TSCONFIG });
  expect((await app.run(['init', ...flags])).stdout).toContain(step);
  expect(app.read('lib/trunkline.ts')).toContain(code);
});

test('flags answer every question', async () => {
  const app = newApp({ '.env': 'DATABASE_URL=postgres://127.0.0.1\nOPENAI_API_KEY=k' });
  const flags = '--model Groq,ollama/qwen3:8b --store none --ai 5 --file server/ai --path v1/ --no-key';
  const { stdout } = await app.run(['init', ...flags.split(' ')]);
  expect(Object.keys(app.contents()).sort()).toEqual([
    '.env',
    'app/v1/[...path]/route.js',
    'package.json',
    'server/ai.js',
  ]);
  expect(app.read('server/ai.js')).toMatch(/smart: \['groq\/.+', 'ollama\/qwen3:8b'\]/);
  expect(app.read('server/ai.js')).not.toContain('store');
  expect(stdout).toContain('Set GROQ_API_KEY and OLLAMA_BASE_URL');
  expect(stdout).toContain('http://localhost:3000/v1,');
});

test('a second run changes nothing, and neither does a dry run', async () => {
  const app = newApp({});
  expect((await app.run(['init', '--dry-run'])).stdout).toContain('createHandlers(');
  expect(Object.keys(app.contents())).toEqual(['package.json']);
  await app.run(['init']);
  app.write({ 'tsconfig.json': TSCONFIG });
  const before = app.contents();
  expect(await app.run(['init', '--model', 'groq'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Kept'),
  });
  expect(app.contents()).toEqual(before);
});

test.each([
  ['export const gateway: Trunkline = createTrunkline();', '{ gateway as trunkline }'],
  ['export default createTrunkline();', 'trunkline'],
  ['const ai = createTrunkline();\nexport default ai;', 'trunkline'],
  ['const other = 1\nconst ai = createTrunkline()\nexport { other, ai as llm }', '{ llm as trunkline }'],
])('the route imports an instance that is already there: %j', async (code, imported) => {
  const app = newApp({ 'tsconfig.json': TSCONFIG, 'server/ai.ts': INSTANCE + code });
  await app.run(['init']);
  expect(app.read(`${ROUTE}.ts`)).toContain(`import ${imported} from '@/server/ai';`);
  expect(app.contents()).not.toHaveProperty(['lib/trunkline.ts']);
});

test.each([
  [{ 'lib/trunkline.ts': 'export const mine = 1;' }, [], '--file'],
  [
    { 'lib/ai.js': `${INSTANCE}export const make = () => createTrunkline();` },
    [],
    'no export that a route could import',
  ],
  [{ 'app/api/llm/[...slug]/route.ts': '' }, [], '--path'],
  [{ 'pages/api/llm/[[...all]].js': '' }, [], '--path'],
  [{ 'package.json': manifest({ ai: '^4.3.0' }) }, [], 'This app has ai 4'],
  [{ 'package.json': '{' }, [], 'not valid JSON'],
  [{ 'tsconfig.json': '{ "extends": "./gone.json" }' }, [], 'tsconfig.json cannot be read'],
  [{ '.env.local': Buffer.from('\uFEFFOPENAI_API_KEY=k', 'utf16le') }, [], 'Save it as UTF-8'],
  [{}, ['--model', 'antropic/claude-sonnet-5'], "--model: unknown provider 'antropic'. Did you mean 'anthropic'?"],
  [{}, ['--path', '../up'], '--path'],
  [{}, ['--ai', '4'], '5, 6, 7'],
])('nothing is written when something is in the way (%#)', async (files, flags, words) => {
  const app = newApp(files);
  const before = app.contents();
  const { code, stderr } = await app.run(['init', ...flags]);
  expect(stderr).toContain(words);
  expect(stderr).not.toContain('    at ');
  expect([code, app.contents()]).toEqual([1, before]);
});

test('the steps name what would keep the route from working', async () => {
  const app = newApp({
    'package.json': manifest({ next: '^14.2.0' }),
    'tsconfig.json': '{ "compilerOptions": { "moduleResolution": "node" } }',
    'middleware.ts': 'export default clerkMiddleware();',
    'next.config.mjs': "export default { basePath: '/shop', output: 'export' };",
  });
  execFileSync('git', ['init', '--quiet'], { cwd: app.folder });
  const { stdout } = await app.run(['init']);
  for (const words of ['15.1', '"bundler"', '(?!api/llm/)', '3000/shop/api/llm/v1', "output: 'export'", '.gitignore']) {
    expect(stdout).toContain(words);
  }
  expect(app.read('lib/trunkline.ts')).not.toContain('after');
});

test('a model that a local server lists with no name is passed over', async () => {
  const { url } = await startFake({ models: [' ', 'tiny'] });
  const app = newApp({ '.env': `LLAMACPP_BASE_URL=${url}` });
  await app.run(['init']);
  expect(app.read('lib/trunkline.js')).toContain("smart: ['llamacpp/tiny']");
});

test('a long run of blank lines or of letters is read at once', async () => {
  const app = newApp({
    'next.config.js': `${'\n'.repeat(900_000)}export default { basePath: '/shop' };`,
    'lib/trunkline.js': `${INSTANCE}let ${'a'.repeat(900_000)};\nexport const llm = createTrunkline({});`,
  });
  expect((await app.run(['init'])).stdout).toContain('http://localhost:3000/shop/api/llm/v1');
  expect(app.read(`${ROUTE}.js`)).toContain('{ llm as trunkline }');
});
