import { isObject, type Json, type JsonObject, type Node, type Warn } from '../../../canonical/index.ts';
import { wrongType } from '../../../dialects/shared/check.ts';
import { AI_SDK } from '../../../upstream/provider.ts';
import { readPath, writePath } from '../../paths.ts';
import type { ByProvider } from '../../shapes.ts';

/** What one option of an official provider becomes. */
export interface Rule {
  /** Paths on the neutral node. None, for an option that only steers the official provider's own code. */
  to: string[];
  /** What `typeof` must say of a value that goes into a neutral member. */
  type?: 'string' | 'number' | 'boolean' | 'object';
  /** Gives `undefined` where nothing should be set. */
  convert?(value: Json): Json | undefined;
  /** It gives the model something to use, or says what to make, so a target that cannot take it is a loss. */
  changesAnswer?: boolean;
  /** The `anthropic-beta` flags that this value needs. */
  betas?(value: Json): string[];
}

/** Rules by `provider.option`, or by `provider.option.member` where an option's members part ways. */
export type Rules = Record<string, Rule | Rule[]>;

/** What reading a call gathers beside the call itself. */
export interface Findings {
  betas: string[];
  /** The options that change the answer, each with the one dialect that takes it. */
  needs?: Record<string, string | undefined>;
  warn: Warn;
}

export const changingAnswer = (rule: Rule): Rule => ({ ...rule, changesAnswer: true });

export const setsReasoning = ({ to }: Rule): boolean => to.some((path) => path.startsWith('reasoning.'));

/** A rule for a text that has a neutral member. */
export const textRule = (member: string): Rule => ({ to: [member], type: 'string' });

/** A rule for an option that is one of a few words; the others set nothing. */
export const wordsRule = (path: string, meanings: JsonObject): Rule => ({
  to: [path],
  type: 'string',
  convert: (word) => (Object.hasOwn(meanings, word as string) ? meanings[word as string] : undefined),
});

export const IGNORED: Rule = { to: [] };

/** Members that hold the caller's own keys. */
const VERBATIM = new Set(['headers', 'parameters', 'filters', 'classifierContext']);

function renameKeys(value: Json | undefined, rename: (key: string) => string): Json | undefined {
  if (Array.isArray(value)) return value.map((item) => renameKeys(item, rename) ?? null);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [rename(key), VERBATIM.has(key) ? inner : renameKeys(inner, rename)]),
  );
}

export function snakeCased(value: Json | undefined): Json | undefined {
  return renameKeys(value, (key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
}

export function camelCased(value: Json | undefined): Json | undefined {
  return renameKeys(value, (key) => key.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase()));
}

function applyRule(node: Node, rule: Rule, name: string, value: Json, findings: Findings): void {
  if (rule.type && typeof value !== rule.type) {
    throw wrongType(value, 'providerOptions', name, rule.type === 'object' ? 'an object' : `a ${rule.type}`);
  }
  if (rule.betas) findings.betas.push(...rule.betas(value));
  const converted = rule.convert ? rule.convert(value) : value;
  if (converted === undefined) return;
  if (rule.changesAnswer && !(Array.isArray(converted) && converted.length === 0)) {
    findings.needs = { ...findings.needs, [name]: rule.to[0]?.split('.')[1] };
  }
  for (const path of rule.to) {
    const earlier = readPath(node, path);
    if (earlier === undefined) writePath(node, path, converted);
    // A vendor's own reasoning options still reach its targets, so none of those is lost.
    else if (typeof earlier !== 'object' && earlier !== converted && !setsReasoning(rule)) {
      findings.warn(
        'changed',
        `providerOptions.${name}`,
        `An earlier option set ${path} to ${earlier}, and that holds.`,
      );
    }
  }
}

/** Returns a reader that sets on a neutral node what the official providers' options say, and keeps them as given. */
export function optionReader(
  rules: Rules,
  onUnknown?: (name: string, findings: Findings) => void,
): <N extends Node>(node: N, options: ByProvider | undefined, findings: Findings) => N {
  const names = Object.keys(rules);

  function visit(node: Node, prefix: string, options: JsonObject, findings: Findings): void {
    for (const key in options) {
      const name = `${prefix}.${key}`;
      const value = options[key];
      if (value == null) continue;
      const found = rules[name];
      if (found) for (const rule of [found].flat()) applyRule(node, rule, name, value, findings);
      else if (!names.some((known) => known.startsWith(`${name}.`))) onUnknown?.(name, findings);
      else if (isObject(value)) visit(node, name, value, findings);
      else throw wrongType(value, 'providerOptions', name, 'an object');
    }
  }

  const providers = new Set(names.map((name) => name.split('.')[0]));
  return (node, options, findings) => {
    for (const provider in options) {
      const own = options[provider];
      if (provider === 'trunkline' || !isObject(own)) continue;
      if (providers.has(provider)) visit(node, provider, own, findings);
      node.extra = { ...node.extra, [AI_SDK]: { ...node.extra?.[AI_SDK], [provider]: own } };
    }
    return node;
  };
}
