import type { Caller } from '@trunkline/provider';
import { TrunklineError } from '@trunkline/provider/internal';
import { checkTenant } from '../auth/check-tenant.ts';
import { isKeyId } from '../auth/key.ts';
import type { Settings } from '../contracts/index.ts';
import { customerOf } from '../customers/identity.ts';
import { plansAreOn } from '../customers/plans.ts';

const MEMBERS = ['id', 'tenant', 'environment', 'scopes'];

function refuse(message: string): never {
  throw new TrunklineError('configuration', message);
}

/** Refuses a caller that a slip in the app's code would put under no plan, or under someone else's. */
export function admitCaller(settings: Settings, caller: Caller | undefined): void {
  if (!caller) {
    if (!settings.requireCaller) return;
    refuse(
      "This call has no caller, and `requireCaller` is set. In your own code use `trunkline.as({ id: 'app', user })`; for the handlers, give an `auth` other than 'none'.",
    );
  }
  if (!plansAreOn(settings)) return;
  checkTenant(caller);
  const customer = customerOf(caller, undefined);
  // All such users would share one balance.
  if (typeof caller.user === 'object' && customer?.startsWith('[object '))
    refuse("The caller's `user` is an object or a promise. Give the user's id, as in `{ id: 'app', user: user.id }`.");
  if (customer !== undefined || !settings.requireCaller || isKeyId(caller.id)) return;
  const slip = Object.keys(caller).find((member) => !MEMBERS.includes(member));
  if (slip === undefined) return;
  const problem = slip === 'user' || slip === 'customer' ? `an empty \`${slip}\`` : `\`${slip}\` and no \`user\``;
  refuse(
    `The caller has ${problem}, so no plan would limit it, and \`requireCaller\` is set. Give \`{ id: 'app', user: user.id }\`, or \`{ id }\` alone for a call of your own.`,
  );
}
