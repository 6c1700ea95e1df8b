import type { JsonObject } from '../../canonical/index.ts';
import type { Write } from '../../contracts/index.ts';
import { asObject, numberOf } from '../../dialects/shared/lenient.ts';
import {
  type DataSearch,
  deletions,
  type Finder,
  type Finding,
  filterAll,
  findEach,
  ifUnreadable,
  type ListKey,
  listKeys,
  recordsAt,
  wholeKey,
  withValues,
} from '../../store/findings.ts';
import { partKeys, type Records } from '../../store/records.ts';
import type { Sender } from '../../store/sender.ts';
import { ConversationItems, type Entry, readEntries } from './conversation-items.ts';
import type { ConversationRecord } from './conversations.ts';
import { RunLog } from './run-log.ts';
import { Thread } from './thread.ts';
import { findInThread, findResponse, type ResponseLookup, removalsOf, type Turn } from './turns.ts';

// A key names a tenant, or else a caller and its user. Where that is not the customer, the record's `by` may be.

const PREFIX = 'responses:';
/** Keeps a read of items that may all be large within a store's limit. */
const KEYS_PER_READ = 30;

function ownerIn({ list: [type, name, user] }: ListKey): Sender {
  return type === 'tenant' ? { tenant: name } : { id: name, user };
}

const isoOf = (seconds: unknown): string | undefined =>
  typeof seconds === 'number' ? new Date(seconds * 1000).toISOString() : undefined;

/** Without the app's own instructions, and what only a provider can read. */
function shownItems(items: JsonObject[] = []): JsonObject[] {
  return items
    .filter(({ role }) => role !== 'system' && role !== 'developer')
    .map(({ encrypted_content: _, ...item }) => item);
}

/** The keys and those of their parts, which takes no decrypting. */
async function withParts({ store }: Records, keys: string[]): Promise<string[]> {
  const all: string[] = [];
  for (let start = 0; start < keys.length; start += KEYS_PER_READ) {
    const group = keys.slice(start, start + KEYS_PER_READ);
    const values = await store.get(group);
    all.push(...group.flatMap((key, index) => [...partKeys(key, values[index] ?? ''), key]));
  }
  return all;
}

/** A thread may still hold a turn that has expired. */
function lookUp(records: Records, id: string, thread: Thread | undefined): Promise<ResponseLookup> {
  return thread ? findInThread(thread, id) : findResponse(records, id);
}

async function shownTurn(records: Records, id: string, thread?: Thread): Promise<object | undefined> {
  const { turn, response = {} } = await lookUp(records, id, thread);
  if (!turn) return undefined;
  const { model, status, metadata, created_at } = response;
  const [input, output] = [turn.input, turn.output].map((half) => shownItems(half?.value.items));
  return { id, createdAt: isoOf(created_at), model, status, metadata, input, output };
}

function turnFinding(records: Records, id: string, turn: Turn | undefined, thread?: Thread): Finding {
  const keysFor = (...kinds: string[]): string[] => kinds.map((kind) => records.key(kind, id));
  return {
    shown: ['responses', () => shownTurn(records, id, thread)],
    async erase() {
      const own = turn
        ? await removalsOf(records, turn)
        : ((await thread?.removals(id)) ?? deletions(await withParts(records, keysFor('response', 'output', 'input'))));
      // Without its progress, a background run ends at its next write.
      return deletions([...keysFor('progress', 'lease'), ...(await new RunLog(records, id).keys()).reverse()]).concat(
        own,
      );
    },
  };
}

/** The whole conversation, or with `only` those entries of it. */
function conversationFinding(records: Records, id: string, only?: Entry[]): Finding {
  const [own, order] = [records.key('conversation', id), records.key('order', id)];

  async function shown(): Promise<object | undefined> {
    const entries = await readEntries(records, id);
    const [record] = only ? [] : await records.read<ConversationRecord>([own]);
    const loaded = await new ConversationItems(records, id, entries).read(only ?? entries);
    const items = shownItems(loaded.flatMap((item) => (item ? [item.value] : [])));
    if (!record && items.length === 0) return undefined;
    return { id, createdAt: isoOf(record?.value.createdAt), metadata: record?.value.metadata, items };
  }

  async function erase(): Promise<Write[]> {
    const items = await new ConversationItems(records, id, await readEntries(records, id)).removals(only);
    if (only) return items.concat(only.map(({ place }) => ({ type: 'remove', key: order, id: place })));
    return items.concat(deletions([order, records.key('renewed', id), ...(await withParts(records, [own]))]));
  }
  return { shown: ['conversations', shown], erase };
}

/** Whether a turn without `by` is the customer's, by the user that its request named or else by usage records. */
async function madeOlderTurn(
  { subject }: DataSearch,
  owner: Sender,
  { input, output }: Turn,
  response: JsonObject = {},
): Promise<boolean | undefined> {
  const user = response.user ?? response.safety_identifier;
  if (user === subject.id) return true;
  const usage = asObject(response.usage);
  const call = output && {
    owner,
    createdAt: numberOf(response.created_at) * 1000,
    savedAt: output.value.savedAt,
    inputTokens: usage?.input_tokens,
    outputTokens: usage?.output_tokens,
    input: JSON.stringify(input.value.items),
  };
  return (call && (await subject.made(call))) ?? (typeof user === 'string' ? false : undefined);
}

async function findTurn(at: ListKey & { value: string }, search: DataSearch, thread?: Thread): Promise<Finding[]> {
  const [records, id, owner] = [recordsAt(search, at), at.id as string, ownerIn(at)];
  const [input] = await records.unpack<Turn['input']['value']>([at.key], [at.value]).catch(ifUnreadable([]));
  const { by, base } = input?.value ?? {};
  if (by ? !(await search.subject.owns(by)) : owner.user) return [];
  const { turn, response } = await lookUp(records, id, thread).catch(ifUnreadable<ResponseLookup>({}));
  const finding = turnFinding(records, id, turn, thread);
  if (by) return [finding];
  const isTheirs = turn && (await madeOlderTurn(search, owner, turn, response));
  if (isTheirs === undefined) return [{ ...finding, isUnattributed: true }];
  if (!isTheirs) return [];
  // An older conversation names nobody, and is known only by its turns.
  const [conversation] = base
    ? await records.read<ConversationRecord>([records.key('conversation', base.conversation)])
    : [];
  return base && !conversation?.value.by ? [conversationFinding(records, base.conversation), finding] : [finding];
}

async function findThreadsTurns(at: ListKey, search: DataSearch): Promise<Finding[]> {
  const records = recordsAt(search, at);
  const thread = await Thread.open(records, at.id as string);
  const { ids } = thread;
  const values = await thread.storedInputs(ids);
  const inputs = ids.flatMap((id, index) =>
    values[index] === undefined ? [] : { ...at, id, key: records.key('input', id), value: values[index] },
  );
  const findings = await findEach(inputs, (input) => findTurn(input, search, thread));
  const isAllTheirs = inputs.length > 0 && findings.filter((one) => !one.isUnattributed).length === inputs.length;
  // The links hold no content, and go once no other turn needs them.
  return isAllTheirs ? [...findings, wholeKey(records.key('objects', thread.name)), wholeKey(at.key)] : findings;
}

/** What an export shows of a thread whose key names the customer. Its keys are erased whole. */
async function shownThread(at: ListKey, search: DataSearch): Promise<Finding[]> {
  const records = recordsAt(search, at);
  const thread = await Thread.open(records, at.id as string);
  return thread.ids.map((id) => ({ shown: ['responses', () => shownTurn(records, id, thread)], erase: () => [] }));
}

async function findInConversation(at: ListKey, search: DataSearch): Promise<Finding[]> {
  const { subject } = search;
  const [records, id] = [recordsAt(search, at), at.id as string];
  const key = records.key('conversation', id);
  const [text] = await records.store.get([key]);
  // A log can outlast its conversation's record, and is looked at by itself only then.
  if ((at.kind === 'order') !== (text === undefined)) return [];
  const [record] = await records.unpack<ConversationRecord>([key], [text]).catch(ifUnreadable([]));
  const entries = await readEntries(records, id);
  const by = record ? record.value.by : entries[0]?.by;
  const whole = conversationFinding(records, id);
  if (by && (await subject.owns(by))) return [whole];
  const own = await filterAll(entries, async (entry) => entry.by !== undefined && subject.owns(entry.by));
  const findings = own.length > 0 ? [conversationFinding(records, id, own)] : [];
  return by || ownerIn(at).user ? findings : [...findings, { ...whole, isUnattributed: true }];
}

/** The keys that name the customer, and those of the given kinds under an owner that they may be behind. */
async function sorted(keys: string[], { subject }: DataSearch, kinds: string[]): Promise<[ListKey[], ListKey[]]> {
  const all = listKeys(keys, PREFIX);
  const named = await filterAll(all, (at) => subject.owns(ownerIn(at)));
  const others = all.filter((at) => at.id && kinds.includes(at.kind as string) && !named.includes(at));
  return [named, await filterAll(others, (at) => subject.mayBeBehind(ownerIn(at)))];
}

export const findTurns: Finder = async (keys, search) => {
  const [named, others] = await sorted(keys, search, ['input', 'turns']);
  const byKey = named.map((at): Finding => {
    const { key, kind, id } = at;
    if (id && kind === 'input') return wholeKey(key, ['responses', () => shownTurn(recordsAt(search, at), id)]);
    if (id && kind === 'conversation') return wholeKey(key, conversationFinding(recordsAt(search, at), id).shown);
    return wholeKey(key);
  });
  const isThread = ({ kind, id }: ListKey): boolean => kind === 'turns' && id !== undefined;
  const alone = await withValues(
    search.store,
    others.filter((at) => !isThread(at)),
  );
  return byKey.concat(
    await findEach(named.filter(isThread), (at) => shownThread(at, search)),
    await findEach(alone, (at) => findTurn(at, search)),
    await findEach(others.filter(isThread), (at) => findThreadsTurns(at, search)),
  );
};

/** For a later walk than that of `findTurns`, which takes the older conversations that it can attribute. */
export const findConversations: Finder = async (keys, search) => {
  const [, others] = await sorted(keys, search, ['conversation', 'order']);
  return findEach(others, (at) => findInConversation(at, search));
};
