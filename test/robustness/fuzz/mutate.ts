import { isObject, tryParseJson } from '@trunkline/provider/internal';
import type { Random } from '../random.ts';
import type { WireReply } from '../samples.ts';

type Holder = Record<string | number, unknown>;
type Place = [holder: Holder, key: string | number];

const DEEP = 20_000;
const STRETCH = 30_000;
const DEEP_LIST = '['.repeat(DEEP) + ']'.repeat(DEEP);
const DEEP_OBJECT = `${'{"a":'.repeat(DEEP)}1${'}'.repeat(DEEP)}`;

/** JSON that no value serialises to. Each name is replaced by its text at the end. */
const RAW: Record<string, string> = { '@huge': '1e999', '@tiny': '-1e999', '@list': DEEP_LIST, '@object': DEEP_OBJECT };

const AWKWARD_NAMES = ['__proto__', 'constructor', 'prototype', 'toString', 'hasOwnProperty', 'length', 'then'];

export const AWKWARD_TEXTS = [
  ...AWKWARD_NAMES,
  ...[
    '',
    ' ',
    '\ud800',
    'a\udfffb',
    '\0',
    '\r\n\r\n',
    '日本語😀',
    '%',
    '%ud800',
    '%E0%A4%A',
    '$&$1',
    '../..',
    '*',
    '-1',
  ],
  ...[
    '{',
    '[]',
    'null',
    '{"__proto__":{"polluted":1}}',
    'data:',
    'data:;base64,',
    'data:a/b,%',
    'http://[',
    '#/$defs/',
  ],
  ...['TRNK', 'TRNKe30=', 'tlcompact1.', 'resp_', '<think>', 'x'.repeat(3000), DEEP_LIST, DEEP_OBJECT],
];

/** `String` throws at this object, so it finds each value that is taken for text without a check. */
export const UNPRINTABLE = '{"toString":1,"valueOf":1}';

const AWKWARD_VALUES = [
  ...['null', 'true', 'false', '0', '-1', '0.5', '4294967296', '9007199254740991', '1e308', '-1e308'],
  ...['[]', '{}', '[null]', '[[]]', '[{}]', '[1]', '[""]', '{"type":null}', '{"length":1e9}'],
  `[${UNPRINTABLE}]`,
  ...['{"__proto__":{"polluted":1}}', '{"constructor":{"prototype":{"polluted":1}}}'],
  ...Object.keys(RAW).map((name) => `"${name}"`),
];

function placesIn(holder: Holder, places: Place[] = []): Place[] {
  for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
    places.push([holder, key]);
    const value = holder[key];
    if (typeof value === 'object' && value !== null) placesIn(value as Holder, places);
  }
  return places;
}

function put([holder, key]: Place, value: unknown): void {
  Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}

/** The sample once for each of its values, with that value replaced. */
export function* withEachReplaced<Value>(sample: Value, replacement: unknown): Generator<Value> {
  for (const index of placesIn(sample as Holder).keys()) {
    const copy = structuredClone(sample);
    put(placesIn(copy as Holder)[index], replacement);
    yield copy;
  }
}

export function toText(value: unknown): string {
  return JSON.stringify(value ?? null).replace(/"(@\w+)"/g, (quoted, name) => RAW[name] ?? quoted);
}

/** A whole reply's body, or a stream's events. */
export function structureOf({ sse, body }: WireReply): unknown {
  if (sse === undefined) return body;
  return [...sse.matchAll(/^data: ?(.*)$/gm)].map(([, data]) => tryParseJson(data) ?? data);
}

export function textOf({ sse }: WireReply, structure: unknown): string {
  if (sse === undefined || !Array.isArray(structure)) return toText(structure);
  return structure.map((event) => `data: ${event === '[DONE]' ? event : toText(event)}\n\n`).join('');
}

/** Changes JSON while keeping most of its shape. It also grafts in members of the samples, which reach further. */
export function jsonMutator(samples: unknown[]) {
  const byName = new Map<string, Set<string>>();
  for (const [holder, key] of placesIn(samples as unknown as Holder)) {
    const text = JSON.stringify(holder[key]);
    if (typeof key === 'string' && text?.length < 2000) byName.set(key, (byName.get(key) ?? new Set()).add(text));
  }
  const names = [...byName.keys()];
  const seenAs = (name: string | number, random: Random) =>
    JSON.parse(random.pick([...(byName.get(`${name}`) ?? AWKWARD_VALUES)]));
  const awkward = (random: Random) =>
    random.chance(0.4)
      ? random.pick(AWKWARD_TEXTS)
      : JSON.parse(random.chance(0.2) ? UNPRINTABLE : random.pick(AWKWARD_VALUES));

  function change(root: Holder, random: Random): void {
    const place = random.pick(placesIn(root));
    const [holder, key] = place;
    const value = holder[key];
    const choice = random.below(10);
    if (choice < 2 || holder === root) put(place, awkward(random));
    else if (choice < 5 && typeof value === 'string') {
      put(place, choice < 4 ? random.pick(AWKWARD_TEXTS) : mutateText(value, random));
    } else if (Array.isArray(holder)) {
      if (choice < 7) holder.splice(key as number, 1);
      else holder.splice(random.below(holder.length), 0, structuredClone(value));
    } else if (choice < 6) put(place, seenAs(key, random));
    else if (choice < 7) delete holder[key];
    else if (choice < 8) put([holder, random.pick(AWKWARD_NAMES)], random.chance(0.5) ? value : awkward(random));
    else {
      const name = random.pick(names);
      put([holder, name], random.chance(0.7) ? seenAs(name, random) : awkward(random));
    }
  }

  return <Value>(sample: Value, random: Random): Value => {
    const root = { value: structuredClone(sample) };
    for (let left = random.pick([1, 1, 2, 3, 5]); left > 0; left--) change(root, random);
    return root.value;
  };
}

export function mutateText(text: string, random: Random): string {
  const at = random.below(text.length + 1);
  // A long run of one piece is what makes a pattern's search quadratic.
  const stretched = () => (text.slice(at, at + 1 + random.below(3)) || ' ').repeat(STRETCH);
  const inserted = random.chance(0.5) ? random.pick(AWKWARD_TEXTS) : random.chance(0.08) ? stretched() : '';
  return text.slice(0, at) + inserted + text.slice(at + random.pick([0, 1, 4, text.length]));
}

const AWKWARD_BYTES = [0, 9, 10, 13, 0x22, 0x2c, 0x2d, 0x3a, 0x5b, 0x5c, 0x5d, 0x7b, 0x7d, 0x80, 0xc3, 0xed, 0xff];

export function mutateBytes(text: string | Buffer, random: Random): Buffer<ArrayBuffer> {
  let bytes = Buffer.from(text as string);
  for (let left = random.pick([1, 1, 1, 3]); left > 0; left--) {
    const [at, from] = [random.below(bytes.length + 1), random.below(bytes.length + 1)];
    const inserted = random.pick([
      Buffer.of(),
      Buffer.from(random.pick([' ', '7', 'e', 'é'])),
      Buffer.of(random.pick(AWKWARD_BYTES)),
      Buffer.of(random.below(256)),
      bytes.subarray(from, from + random.below(80)),
    ]);
    const removed = random.pick([0, 0, 0, 1, 1, 1, 20, bytes.length]);
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }
  return bytes;
}

export function inPieces(bytes: Uint8Array, random: Random): Uint8Array[] {
  const cuts = Array.from({ length: random.below(8) }, () => random.below(bytes.length + 1)).sort((a, b) => a - b);
  return [0, ...cuts].map((from, index) => bytes.subarray(from, cuts[index]));
}

/** A sample with changed members, for a reader that takes values and not text. */
export function mutated<Value>(sample: Value, random: Random): Value {
  return JSON.parse(toText(jsonMutator([sample])(sample, random)));
}

/** A sample as JSON text with changed members, or now and then with changed bytes. */
export function mutatedJson(sample: unknown, random: Random): string | Buffer<ArrayBuffer> {
  return random.chance(0.85) ? toText(jsonMutator([sample])(sample, random)) : mutateBytes(toText(sample), random);
}

/** For a place that must hold an object. Spreading a long text would make a member of each character. */
export function membersOf<Value>(value: Value): Value {
  return isObject(value) ? value : ({} as Value);
}

/** The text as a server would get it in a header, which holds bytes and no line break. */
export function headerText(text: string): string {
  return Buffer.from(text.replace(/[\0\r\n]/g, '')).toString('latin1');
}
