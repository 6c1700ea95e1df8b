import { PRESETS } from '@trunkline/provider/internal';
import { createTrunkline } from '@trunkline/provider/v4';
import { Failure } from '../shared/failure.ts';
import { type Preset, presetNamed } from '../shared/presets.ts';
import { messageOf } from '../shared/words.ts';

const LIST_TIMEOUT_MS = 3000;

/** `vercel env pull` writes it for every project, so it shows no wish to use Vercel's AI Gateway. */
const INCIDENTAL = 'VERCEL_OIDC_TOKEN';

/** Brokers and local servers list their models for other work too. */
const NOT_CHAT = /embed|rerank|whisper|tts|dall-e|moderation/i;

export interface FoundProvider {
  name: string;
  /** The variable that shows it. */
  variable: string;
  /** Absent where only its owner knows what it serves. */
  target?: string;
}

function presetOf(target: string): Preset | undefined {
  return presetNamed(target.split(/[/:]/, 1)[0]?.toLowerCase());
}

export function isLocal(target: string): boolean {
  return presetOf(target)?.keyOptional === true;
}

/** The variable that a target cannot do without, unless one of `variables` already is it. */
export function missingVariable(target: string, variables: Map<string, string>): string | undefined {
  const preset = presetOf(target);
  const names = (preset?.keyOptional ? preset.baseURLVariables : preset?.keyVariables) ?? [];
  return names.some((name) => variables.has(name)) ? undefined : names[0];
}

/** The catalog's first choice for a provider. */
export function usualTarget(name: string): string | undefined {
  return createTrunkline({ providers: { [name]: {} } }).modelNames()[0]?.id;
}

/** A server at the owner's own address is asked what it serves, which costs nothing. */
async function servedTarget(name: string): Promise<string | undefined> {
  const usual = usualTarget(name);
  const models = await createTrunkline({ providers: { [name]: {} } }).listModels({ timeoutMs: LIST_TIMEOUT_MS });
  const ids = models.map(({ id }) => id).filter((id) => !NOT_CHAT.test(id) && !id.includes('*'));
  return ids.find((id) => id === usual) ?? ids[0] ?? usual;
}

/** The presets whose key, or for a local server whose address, is among the variables. Local servers come last. */
export async function findProviders(variables: Map<string, string>): Promise<FoundProvider[]> {
  const isSet = (name: string): boolean => name !== INCIDENTAL && variables.has(name);
  const found = Object.entries(PRESETS).map(async ([name, preset]): Promise<FoundProvider[]> => {
    const address = preset.baseURLVariables?.find(isSet);
    const variable = preset.keyOptional ? address : preset.keyVariables.find(isSet);
    if (!variable) return [];
    // A cloud lists all that it could serve, and not the owner's deployments.
    return [{ name, variable, target: address && !preset.cloud ? await servedTarget(name) : usualTarget(name) }];
  });
  return (await Promise.all(found)).flat();
}

/** Reads `provider/model` names, with commas or spaces between them. A provider alone stands for its usual model. */
export function readTargets(typed: string[]): string[] {
  const names = typed.flatMap((each) => each.split(/[\s,]+/)).filter(Boolean);
  const targets = names.map(
    (name) => (presetOf(name) && !/[/:]/.test(name) && usualTarget(name.toLowerCase())) || name,
  );
  try {
    createTrunkline({ routes: { smart: targets } });
  } catch (error) {
    const problem = messageOf(error).replace(/^.*?routes\.smart\S*\s*/, '');
    throw new Failure(`--model: ${problem}`);
  }
  return [...new Set(targets)];
}
