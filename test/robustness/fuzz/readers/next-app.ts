import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import type { Random } from '../../random.ts';
import { SECRET } from '../../wire.ts';
import { mutateBytes, mutatedJson, mutateText } from '../mutate.ts';

type Files = Record<string, string | object>;

export const SETTINGS: Files = {
  'package.json': { dependencies: { next: '^16.0.0', ai: '^6.0.1', pg: '8' }, packageManager: 'pnpm@10.0.0' },
  'tsconfig.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['./*'] } }, include: ['**/*.ts'] },
  '.env': `A=a\nexport OPENAI_API_KEY="${SECRET}" # A comment\r\nDATABASE_URL=postgres://\${A}:$A@db.invalid/app\n`,
  'next.config.ts': "// Settings\nexport default { basePath: '/shop', output: 'standalone' };\n",
  'middleware.ts': "export const config: Config = { matcher: ['/((?!_next).*)', { source: `/a/:path*` }] };\n",
};

/** What an app has besides, once it has a gateway. */
export const GATEWAY: Files = {
  'lib/trunkline.ts': `import { createTrunkline } from '@trunkline/provider';
const llm: Trunkline =
  globalThis.llm ?? createTrunkline({});
export { llm as gateway };
`,
  'app/(api)/v1/[...path]/route.ts': `import { createHandlers } from '@trunkline/next';
export const maxDuration = 300;
export const { GET } = createHandlers(gateway, { auth: { keys: [process.env.KEY] }, maxDurationMs: 1 });
`,
  'tsconfig.json': { extends: ['./base.json'], compilerOptions: { moduleResolution: 'node' } },
  'base.json': { compilerOptions: { module: 'esnext', moduleResolution: 'bundler', paths: { '~/*': ['./lib/*'] } } },
  'package.json': {
    devDependencies: { next: '16', trunkline: 'github:a/b' },
    devEngines: { packageManager: { name: 'yarn', version: '4.1.0' } },
  },
  'node_modules/ai/package.json': { version: '6.0.1' },
  'vercel.json': { functions: { 'app/**': { supportsCancellation: true } } },
};

const parent = mkdtempSync(join(tmpdir(), 'trunkline-fuzz-'));
afterAll(() => rmSync(parent, { recursive: true }));

/** Gives a folder that holds only these files, until the next call. */
export function writeFiles(files: Files): string {
  const folder = join(parent, 'app');
  rmSync(folder, { recursive: true, force: true });
  for (const [name, content] of Object.entries(files)) {
    const isJson = typeof content !== 'string' && !Buffer.isBuffer(content);
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isJson ? JSON.stringify(content) : content);
  }
  return folder;
}

/** An app in which one of `files` is changed. */
export function writeApp(files: Files, random: Random, others: Files = {}): string {
  const [name, sample] = random.pick(Object.entries(files));
  const change = typeof sample === 'string' ? random.pick([mutateText, mutateBytes]) : mutatedJson;
  return writeFiles({ ...others, ...files, [name]: change(sample as string, random) });
}

/** The commands load an app's variables into the process. */
export function inOwnEnvironment<Result>(work: () => Promise<Result>): Promise<Result> {
  const { env } = process;
  process.env = { ...env };
  return work().finally(() => {
    process.env = env;
  });
}
