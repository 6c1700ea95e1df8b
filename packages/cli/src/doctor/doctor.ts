import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isServerless, loadModelData } from '@trunkline/provider/internal';
import { loadEnvironment } from '../app/environment.ts';
import { gatewaySources, isFile, upwards } from '../app/files.ts';
import { isNextApp, packageRoot } from '../app/manifest.ts';
import { confirm, hasTerminal } from '../shared/prompts.ts';
import { counted, messageOf } from '../shared/words.ts';
import { checkTargets, MAX_OUTPUT_TOKENS } from './calls.ts';
import { about, type Check, Unloadable, within } from './check.ts';
import { checkHandlers } from './handlers.ts';
import { createLoader, instanceFile, loadInstance } from './load.ts';
import { checkPrices } from './prices.ts';
import { asJson, asText, hasFault } from './report.ts';
import { createCleaner } from './secrets.ts';
import { checkServerless } from './serverless.ts';
import { checkStores } from './store.ts';
import { surveyTargets, type UsedTarget } from './targets.ts';
import { type Terminal, takeTerminal } from './terminal.ts';
import { checkUnreadAddresses, checkVariables } from './variables.ts';

export interface DoctorFlags {
  cwd: string;
  yes?: boolean;
  calls: boolean;
  json?: boolean;
  export?: string;
  production?: boolean;
  serverless?: boolean;
  timeout: number;
}

/** What has been found so far, so that a failure half way still gives a report. */
interface Findings {
  checks: Check[];
  clean(text: string): string;
}

/** The folder whose `.env*` files and aliases apply: the Next.js app that the command runs in, else the file's package. */
function rootOf(cwd: string, file: string | undefined): string {
  const here = upwards(resolve(cwd)).find((folder) => isFile(join(folder, 'package.json')));
  const isElsewhere = file !== undefined && isFile(file) && !(here && isNextApp(here));
  return packageRoot(isElsewhere ? dirname(file) : cwd);
}

async function mayCall(targets: UsedTarget[], flags: DoctorFlags, terminal: Terminal): Promise<boolean> {
  if (!flags.calls) return false;
  if (flags.yes) return true;
  if (!hasTerminal()) {
    terminal.progress('There is no terminal to ask in, so no target is called. Pass --yes to call them.');
    return false;
  }
  const names = targets.map(({ upstream }) => upstream.id).join(', ');
  const question = `Make ${counted(targets.length, 'call')} of about ${MAX_OUTPUT_TOKENS} tokens each, at your cost? (${names})`;
  return terminal.withPrompt(() => confirm(question, false));
}

async function runChecks(
  named: string | undefined,
  flags: DoctorFlags,
  terminal: Terminal,
  found: Findings,
): Promise<void> {
  const { checks } = found;
  const progress = (text: string): void => terminal.progress(found.clean(text));
  const timeoutMs = Math.ceil(flags.timeout * 1000);
  const given = named === undefined ? undefined : resolve(flags.cwd, named.trim());
  const root = rootOf(flags.cwd, given);
  process.chdir(root);
  if (flags.production || !process.env.NODE_ENV) process.env.NODE_ENV = flags.production ? 'production' : 'development';
  process.env.NEXT_RUNTIME ??= 'nodejs';
  const shell = { ...process.env };
  const envFiles = loadEnvironment(root, process.env.NODE_ENV === 'production');
  checks.push(...checkVariables(envFiles, shell));
  found.clean = createCleaner();

  const { instances, routes } = gatewaySources(root);
  const file = instanceFile(root, given, instances);
  progress(`Loading ${file}`);
  const load = createLoader(root);
  const [name, instance] = await loadInstance(load, file, flags.export);
  checks.push(about('app', file).ok(`It exports an instance as ${name}.`));
  const engine = await within(timeoutMs, Promise.resolve(instance.engineFor({})));
  found.clean = createCleaner(engine);
  checks.push(...checkUnreadAddresses(envFiles, engine.upstreams.configured()));
  await loadModelData();

  const { targets, otherProviders, checks: ofRoutes } = surveyTargets(engine);
  const settings = {
    instance,
    engine,
    timeoutMs,
    progress,
    mayCall: (each: UsedTarget[]) => mayCall(each, flags, terminal),
  };
  checks.push(...(await checkTargets(targets, otherProviders, settings)), ...ofRoutes);
  checks.push(...(await checkPrices(instance, engine, targets)));
  progress('Checking the store and the route handlers');
  checks.push(...(await checkStores(engine, timeoutMs)));
  checks.push(...(await checkHandlers(root, routes, load, timeoutMs)));
  if (flags.serverless === false) return;
  checks.push(...checkServerless({ root, engine, targets, routes, isBound: flags.serverless ?? isServerless() }));
}

function checkOfFailure(error: unknown): Check {
  if (error instanceof Unloadable) return error.check;
  return about('app', 'doctor').fault(`The checks stopped. ${messageOf(error)}`, 'Fix that, and run this again.');
}

/** Ends the process, since the app's own connections may keep it alive. */
export async function doctor(file: string | undefined, flags: DoctorFlags): Promise<never> {
  const terminal = takeTerminal();
  const found: Findings = { checks: [], clean: createCleaner() };
  // Node would print such an error whole, and it may hold a connection string.
  const uncaught = new Set<string>();
  process.on('uncaughtException', (error) => uncaught.add(messageOf(error)));
  await runChecks(file, flags, terminal, found).catch((error) => found.checks.push(checkOfFailure(error)));
  // Node reports an unhandled rejection only between turns, and the checks may all have run in one.
  await setImmediate();
  for (const message of uncaught) {
    found.checks.push(
      about('app', 'uncaught error').fault(message, "Catch it where the app's module starts that work."),
    );
  }

  const { clean } = found;
  const checks = found.checks.map((check) => ({
    ...check,
    subject: clean(check.subject),
    message: clean(check.message),
    fix: check.fix && clean(check.fix),
  }));
  terminal.progress('');
  await terminal.print(flags.json ? asJson(checks) : asText(checks));
  process.exit(hasFault(checks) ? 1 : 0);
}
