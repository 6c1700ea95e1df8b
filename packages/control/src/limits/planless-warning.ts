import type { Caller } from '@trunkline/provider';
import type { KeyedMisconfiguration } from '@trunkline/provider/internal';
import { isKeyId } from '../auth/key.ts';
import type { Settings } from '../contracts/index.ts';
import { customerOf } from '../customers/identity.ts';
import { plansAreOn } from '../customers/plans.ts';

/** The ids that the gateway gives to the handlers' own keys and to the console's operators. */
const GATEWAYS_OWN = /^(?:static_|console:)/;

/**
 * What to tell the owner of a caller that no plan limits and no option names. `as({ id: user.id })` looks just like a
 * job of the app's own, so it cannot be refused.
 */
export function planlessMisconfiguration(
  settings: Settings,
  caller: Caller | undefined,
): KeyedMisconfiguration | undefined {
  if (!caller || !plansAreOn(settings) || customerOf(caller, undefined) !== undefined) return undefined;
  const { id } = caller;
  const { callers = {}, staticKeys = {} } = settings;
  const isNamed = Object.hasOwn(callers, id) || Object.hasOwn(callers, '*') || Object.hasOwn(staticKeys, id);
  if (isNamed || isKeyId(id) || GATEWAYS_OWN.test(id)) return undefined;
  return {
    // One warning for all such callers, since the slip makes one of every end user.
    key: 'caller under no plan',
    code: 'configuration',
    message:
      `The caller ${JSON.stringify(id.slice(0, 100))} has no \`user\`, so no plan limits it and nobody is charged. ` +
      "For an end user, give `{ id: 'app', user: user.id }`. For a call of your own, name its id in createControl's `callers`.",
  };
}
