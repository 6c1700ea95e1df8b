import type { Call, JsonObject } from '../../canonical/index.ts';
import { hintsFor, reasoningSource, setHints } from '../../dialects/shared/target-hints.ts';
import { OFFICIAL_PROVIDERS } from '../official/index.ts';
import type { OfficialProvider } from '../official/shared/provider.ts';
import { setsReasoning } from '../official/shared/rules.ts';
import type { SdkCall } from '../shapes.ts';

function reasoningOptions({ rules }: OfficialProvider): string[] {
  const found = Object.entries(rules.call ?? {}).filter(([, rule]) => [rule].flat().some(setsReasoning));
  return [...new Set(found.map(([name]) => name.split('.')[1] as string))];
}

const VENDORS = OFFICIAL_PROVIDERS.map((provider) => ({ provider, names: reasoningOptions(provider) }));

/**
 * An app that serves several vendors writes reasoning options for each, and the neutral call can hold only their
 * mixture. So each vendor's are also read alone, for the targets of its dialects.
 */
export function hintOwnReasoning(call: Call, given: SdkCall, read: (alone: SdkCall) => Call): void {
  const { providerOptions = {} } = given;
  const vendors = VENDORS.filter(({ provider, names }) =>
    names.some((name) => providerOptions[provider.name]?.[name] != null),
  );
  if (vendors.length < 2) return;
  // A level that the neutral call lacks is one that no plugin could cap.
  const level = given.reasoning === call.reasoning?.effort ? given.reasoning : undefined;
  for (const { provider, names } of vendors) {
    const { name, dialects } = provider;
    const own: JsonObject = Object.fromEntries(names.map((option) => [option, providerOptions[name]?.[option]]));
    const { reasoning = {}, maxOutputTokens } = read({
      prompt: [],
      reasoning: level,
      maxOutputTokens: given.maxOutputTokens,
      providerOptions: { [name]: own },
    });
    const alone = { provider: name, source: reasoningSource(call, name), reasoning: { ...reasoning }, maxOutputTokens };
    for (const dialect of dialects) setHints(call, dialect, { ...hintsFor(call, dialect), alone });
  }
}
