import { AdminError, invalid } from '../../base/admin-error.ts';
import { sleep } from '../../base/time.ts';
import type { Place } from '../../contracts/index.ts';
import { identityOf } from '../../stored/entry.ts';
import { planNamed, planProblems } from '../../stored/plans.ts';
import type { Snapshot } from '../../stored/snapshot.ts';
import { baseOf, type Context } from './context.ts';
import { inWords } from './places.ts';

/** How long the check of every tenant's configuration keeps the event loop at a time. */
const SLICE_MS = 10;

/** Refuses a version that takes away the default plan or a route that a plan names, or whose changed plans are wrong. */
function checkPlans(next: Snapshot, latest: Snapshot, context: Context): void {
  const { settings } = context;
  const known = planProblems(settings, baseOf(context), latest);
  for (const { name, tenant, entry, param, message } of planProblems(settings, baseOf(context), next)) {
    if (entry?.revision === next.document.version) throw invalid(param, message);
    if (known.some((old) => old.name === name && old.tenant === tenant)) continue;
    const which = `'${name}'${entry ? inWords({ tenant }) : " in the app's code"}`;
    throw new AdminError('conflict', `That would break the plan ${which}. Change its \`routes\` first: ${message}`);
  }
  const { defaultPlan } = settings;
  for (const { tenant } of defaultPlan ? next.places() : []) {
    const [before, after] = [latest, next].map((each) => planNamed(settings, each, tenant, defaultPlan as string));
    if (!before || after) continue;
    const message = `The plan '${before}' is the \`defaultPlan\`${inWords({ tenant })}. Name another in the app's code first.`;
    throw new AdminError('conflict', message, 'name');
  }
}

/** Refuses a version that breaks a working entry, or whose changed entries do not work. */
export async function checkStillWorks(
  next: Snapshot,
  latest: Snapshot,
  context: Context,
  changed: Place,
): Promise<void> {
  const base = baseOf(context);
  checkPlans(next, latest, context);
  let sliceStart = performance.now();
  for (const place of next.places()) {
    if (changed.tenant !== undefined && place.tenant !== changed.tenant) continue;
    if (performance.now() - sliceStart > SLICE_MS) {
      await sleep(0);
      sliceStart = performance.now();
    }
    for (const [entry, { message, param }] of next.view(base, place).problems) {
      if (entry.revision === next.document.version) throw new AdminError('invalid_request', message, param);
      const known = [...latest.view(base, place).problems.keys()];
      if (known.some((old) => identityOf(old) === identityOf(entry))) continue;
      throw new AdminError(
        'conflict',
        `That would break the ${entry.kind} '${entry.name}'${inWords(place)}. ${message}`,
      );
    }
  }
}
