import type { CallInfo } from '../../contracts/index.ts';

type ProviderMetadata = { [provider: string]: unknown } | undefined;

function infoIn(providerMetadata: ProviderMetadata): CallInfo | undefined {
  const own = providerMetadata?.trunkline as (Partial<CallInfo> & { images?: CallInfo[] }) | undefined;
  // The AI SDK keeps only `images` of an image model's metadata, and a part's own metadata is no call's.
  return own?.requestId ? (own as CallInfo) : own?.images?.[0];
}

/**
 * Who served a call, and how: the `providerMetadata.trunkline` of a result or a step. It is a promise where the
 * result's metadata is one, as that of `streamText` is, and `undefined` for the result of another provider.
 * A result of several steps has that of its last step alone, so add up `result.steps` for the whole cost.
 *
 * @example
 * trunklineMetadata(await generateText({ model, prompt }))?.costUsd;
 * (await trunklineMetadata(streamText({ model, prompt })))?.provider;
 */
export function trunklineMetadata(result: {
  providerMetadata: PromiseLike<ProviderMetadata>;
}): Promise<CallInfo | undefined>;
export function trunklineMetadata(result: { providerMetadata?: ProviderMetadata }): CallInfo | undefined;
export function trunklineMetadata({
  providerMetadata,
}: {
  providerMetadata?: ProviderMetadata | PromiseLike<ProviderMetadata>;
}): Promise<CallInfo | undefined> | CallInfo | undefined {
  if (typeof providerMetadata?.then === 'function') return Promise.resolve(providerMetadata).then(infoIn);
  return infoIn(providerMetadata as ProviderMetadata);
}
