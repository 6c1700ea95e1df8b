import { afterAll, vi } from 'vitest';

// Test files share their processes, so each leaves the process as it found it.
afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  delete globalThis.AI_SDK_LOG_WARNINGS;
  // The default store, targets' health and the mistakes that have been reported.
  for (const key of Object.getOwnPropertySymbols(globalThis)) {
    if (key.description?.startsWith('trunkline.')) delete globalThis[key];
  }
});
