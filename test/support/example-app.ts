import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { freePort, startProgram, statusOf } from './processes.ts';

export const exampleFolder = fileURLToPath(new URL('../../apps/example', import.meta.url));
export const OWNER_KEY = 'owner-key-for-tests';

export type ExampleApp = Awaited<ReturnType<typeof startExample>>;

/** Next.js takes this to mean that it has read its .env files, so a developer's keys in them stay out of tests. */
export const WITHOUT_ENV_FILES = { __NEXT_PROCESSED_ENV: 'true' };

/** The suites start the same build dozens of times. */
const COMPILED = fileURLToPath(new URL('../.cache/compiled', import.meta.url));

const EXIT_WITH_PARENT = new URL('../../scripts/exit-with-parent.mjs', import.meta.url);

/** The built example app under `next start`, with `OWNER_KEY`, an empty data folder and these variables. */
export async function startExample(variables: Record<string, string | undefined> = {}) {
  if (!existsSync(join(exampleFolder, '.next', 'BUILD_ID'))) {
    throw new Error('The example app is not built. Run `npm run build`, or run the tests with `npm test`.');
  }
  const dataFolder = mkdtempSync(join(tmpdir(), 'trunkline-example-'));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...WITHOUT_ENV_FILES,
    NEXT_TELEMETRY_DISABLED: '1',
    NODE_COMPILE_CACHE: COMPILED,
    TRUNKLINE_API_KEY: OWNER_KEY,
    TRUNKLINE_DATA_DIR: dataFolder,
    ...variables,
  };

  async function launch() {
    const next = ['node_modules/next/dist/bin/next', 'start', '--hostname', '127.0.0.1', '--port', String(port)];
    const program = startProgram(process.execPath, [`--import=${EXIT_WITH_PARENT}`, ...next], {
      cwd: exampleFolder,
      env,
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    await program.until(() => statusOf(`${url}/v1/models`));
    return program;
  }
  let server = await launch();

  return {
    url,
    env,
    dataFolder,
    output: () => server.output(),
    async restart(meanwhile?: () => Promise<void>) {
      await server.stop();
      await meanwhile?.();
      server = await launch();
    },
    async stop() {
      await server.stop('SIGKILL');
      rmSync(dataFolder, { recursive: true, force: true });
    },
  };
}
