import { type Store, TrunklineError } from '@trunkline/provider/internal';
import type { CopyCounts, CopyOptions } from '../contracts/index.ts';
import { fromStored } from '../records/versioned.ts';
import { copyPage, STILL_IN_USE } from './contents.ts';
import { COPY_KEY, contentsOf, holdsMore } from './kinds.ts';
import { copyReservations, reservationsOf } from './reservations.ts';
import { retried } from './retried.ts';
import { type CopyMark, refusal, Writer } from './writer.ts';

const SAME_STORE = '`from` and `to` are the same store.';
const EMPTY_SOURCE = '`from` is empty. Check its path, schema or prefix: a mistyped one opens a new store.';
const USE_EMPTY = 'Copy to an empty store, such as a new file, schema or prefix.';

/** The names on a store's first page. Empty only if the store is. */
async function firstNames(store: Store): Promise<string[]> {
  for await (const page of contentsOf(store)) return page.map(({ key }) => key);
  for await (const page of reservationsOf(store)) return page.map(({ id }) => id);
  return [];
}

/** Refuses a copy that would mix or lose data, and gives the target's mark. Writes nothing, as `to` may be `from`. */
async function checkEnds(from: Store, to: Store, sourceNames: string[]): Promise<string | undefined> {
  const [[sourceMark], [mark]] = await retried(() => Promise.all([from.get([COPY_KEY]), to.get([COPY_KEY])]));
  if (mark !== undefined && mark === sourceMark) throw refusal(SAME_STORE);
  if (mark === undefined) {
    const names = await firstNames(to);
    if (names.length === 0) return undefined;
    const isSame = from.kind === to.kind && names.join('\n') === sourceNames.join('\n');
    throw refusal(isSame ? SAME_STORE : `\`to\` already holds data. ${USE_EMPTY}`);
  }
  if (fromStored<CopyMark>(mark).isDone) {
    throw refusal(`\`to\` already holds a finished copy, and may have been used since. ${USE_EMPTY}`);
  }
  if (await holdsMore(to, from)) {
    throw refusal(`\`to\` holds an unfinished copy, and data that \`from\` does not have. ${USE_EMPTY}`);
  }
  return mark;
}

async function run({ from, to, onProgress }: CopyOptions): Promise<CopyCounts> {
  const counts = { values: 0, meters: 0, totals: 0, logEntries: 0, feedItems: 0, ranks: 0, openReservations: 0 };
  const report = () => onProgress?.({ ...counts });
  const sourceNames = await firstNames(from);
  if (sourceNames.length === 0) throw refusal(EMPTY_SOURCE);
  const writer = new Writer(to, await checkEnds(from, to, sourceNames));

  const copy = { from, to, writer, counts };
  await writer.flush();
  for await (const page of contentsOf(from)) {
    await copyPage(copy, page);
    await report();
  }
  await copyReservations(copy, report);
  if (await holdsMore(from, to)) throw refusal(STILL_IN_USE);
  await writer.flush(true);
  return counts;
}

export async function copy(options: CopyOptions): Promise<CopyCounts> {
  for (const end of ['from', 'to'] as const) {
    if (typeof options?.[end]?.inspect !== 'function') {
      throw refusal(`\`${end}\` must be a store, such as sqliteStore({ path }).`);
    }
  }
  if (options.onProgress !== undefined && typeof options.onProgress !== 'function') {
    throw refusal('`onProgress` must be a function.');
  }
  if (options.from === options.to) throw refusal(SAME_STORE);
  try {
    return await run(options);
  } catch (error) {
    if (!TrunklineError.isInstance(error) || error.code !== 'store_unavailable') throw error;
    // The reader is the store's owner, who needs the database's own words.
    const { message } = error.cause instanceof Error ? error.cause : error;
    throw new TrunklineError(error.code, `copyStore was cut off, and can be run again. ${message}`, { cause: error });
  }
}
