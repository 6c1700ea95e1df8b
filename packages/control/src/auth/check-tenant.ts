import type { Caller } from '@trunkline/provider';
import { TrunklineError } from '@trunkline/provider/internal';

/** Plans and stored tenants go by a name in text, so under a number a paying customer would be a stranger. */
export function checkTenant(caller: Caller | undefined): void {
  if (typeof (caller?.tenant ?? '') === 'string') return;
  const message = "The caller's `tenant` is not a string. Give its name, as in `tenant: String(organisation.id)`.";
  throw new TrunklineError('configuration', message);
}
