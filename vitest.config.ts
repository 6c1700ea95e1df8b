import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

const EXCLUDED = ['**/node_modules/**', '**/.next/**'];

/** These replace or reload a module that the libraries import, which only Vite's module runner can do. */
const MOCKING = [
  'packages/provider/src/accounting/price-loading.test.ts',
  'packages/next/src/next-after.test.ts',
  'packages/provider/src/catalog/load-model-data.test.ts',
  'packages/provider/src/gateway/first-use.test.ts',
  'packages/tools/src/mcp/mcp.test.ts',
  'test/control/ordinary-call.test.ts',
];

/**
 * Loading the libraries takes longer than most files' tests, so files share their processes. These need a new one: they
 * change what Node's `fetch` uses, test a call from before the prices load, or register hooks in a support module.
 */
const ISOLATED = [
  'packages/provider/src/upstream/{transport,global-dispatcher}.test.ts',
  'packages/provider/src/node/pinned-dispatch.test.ts',
  'packages/provider/src/accounting/prices.test.ts',
  'test/control/one-cost.test.ts',
  'test/litellm/*.test.ts',
];

/** With more workers than cores, few collections on one thread cost least. Left to itself, a heap would grow to 4 GB. */
const GC_FLAGS = ['--min-semi-space-size=16', '--single-threaded-gc', '--heap-growing-percent=150'];

/** Node loads the libraries' source itself, which takes a third less time than Vite's module runner. */
const FROM_SOURCE = {
  execArgv: ['--import', path('./test/support/from-source.ts'), ...GC_FLAGS],
  server: { deps: { external: [/\/packages\/\w+\/src\/(?!.*\.(test|support)\.ts$)/] } },
};

const FUZZING = 'test/robustness/fuzz/*.test.ts';
const CAPPED = { ...FROM_SOURCE, execArgv: [...FROM_SOURCE.execArgv, '--max-old-space-size=512'] };

/** Vitest starts with the largest files. These are small and slow, so they would run alone at the end. */
const LONGEST = [
  'packaging/installs',
  'routing/chaos',
  'clients/agents',
  'control/many-instances',
  'responses/commands',
  'bench/bench',
  'limits/limits',
  'soak/soak',
];

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) => (LONGEST.some((name) => moduleId.includes(name)) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  resolve: {
    // Tests run against source; the suites that start the example app cover the built packages.
    alias: [
      { find: /^@trunkline\/([\w-]+)$/, replacement: path('./packages/$1/src/index.ts') },
      { find: /^@trunkline\/([\w-]+)\/([\w-]+)$/, replacement: path('./packages/$1/src/entries/$2.ts') },
    ],
  },
  test: {
    setupFiles: ['test/support/clean-environment.ts', 'test/support/reset-globals.ts'],
    globalSetup: ['test/support/announce-skips.ts'],
    // The long suites mostly wait for other processes.
    maxWorkers: Math.min(availableParallelism() + 2, 8),
    sequence: { sequencer: LongestFirst },
    silent: 'passed-only',
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // A shared server would also share its choice of which modules Node loads.
    sharedViteServer: false,
    projects: [
      {
        extends: true,
        test: {
          name: 'source',
          include: ['{packages,apps,test}/**/*.test.ts'],
          exclude: [...EXCLUDED, ...MOCKING, ...ISOLATED, FUZZING],
          isolate: false,
          ...FROM_SOURCE,
        },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED, ...FROM_SOURCE } },
      { extends: true, test: { name: 'fuzzing', include: [FUZZING], ...CAPPED } },
      { extends: true, test: { name: 'mocking', include: MOCKING, exclude: EXCLUDED } },
    ],
  },
});
