import { TrunklineError } from '../canonical/index.ts';
import type { Caller } from '../contracts/index.ts';

/** Gives a caller that the app's code has made, or throws. `demand` begins the error's sentence. */
export function checkCaller(caller: Caller, demand: string): Caller {
  const refuse = (rest: string): never => {
    throw new TrunklineError('configuration', `${demand} a caller ${rest}.`);
  };
  // A call with no caller is under no limits, and owns what every other such call has stored.
  if (typeof caller?.id !== 'string' || !caller.id) refuse("with a string `id`, such as { id: 'app', user }");
  // Every caller with a blank `customer` would share one balance.
  const customer = caller.customer ?? 'none';
  if (typeof customer !== 'string' || !customer.trim() || customer.length > 256)
    refuse('whose `customer` is left out, or is a string of 1 to 256 characters');
  // Some database drivers give ids as bigints, which no key or record can hold.
  for (const member of ['user', 'tenant', 'environment'] as const) {
    if (typeof caller[member] === 'bigint') refuse(`whose \`${member}\` is a string, such as String(id), not a bigint`);
  }
  return caller;
}
