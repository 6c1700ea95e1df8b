import { existsSync, readdirSync, statSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { EXTENSIONS, findModule, gatewaySources, isFile, pathFrom, type Source } from '../app/files.ts';
import { mountOf } from '../app/middleware.ts';
import { Failure } from '../shared/failure.ts';

const USUAL_MOUNT = '/api/llm';

/** Where the instance and its route are, or are to be. */
export interface Layout {
  isTypeScript: boolean;
  hasOnlyPages: boolean;
  /** `exportName` is absent for an instance whose export cannot be told from its text. */
  instance: { path: string; exists: boolean; exportName: string | undefined };
  route: { path: string; exists: boolean; mount: string };
}

/** Next.js ignores `src/app` and `src/pages` when either of those folders is at the top. */
function sourceFolder(root: string): string {
  const isAtTop = ['app', 'pages'].some((name) => existsSync(join(root, name)));
  return !isAtTop && existsSync(join(root, 'src')) ? 'src/' : '';
}

function exportNameIn({ text }: Source): string | undefined {
  if (/^export\s+default\s+createTrunkline\b/m.test(text)) return 'default';
  const declaration = /^(export\s+)?(?:const|let|var)\s+(\w+)\b[^=\n]*=(?:(?!=>|\n\S)[^;{])*?\bcreateTrunkline\b/m;
  const [, isExported, name] = declaration.exec(text) ?? [];
  if (!name) return undefined;
  if (isExported) return name;
  if (new RegExp(`^export\\s+default\\s+${name}\\b`, 'm').test(text)) return 'default';
  const inList = new RegExp(`^export\\s*\\{[^}]*?\\b${name}\\b(?:\\s+as\\s+(\\w+))?`, 'm').exec(text);
  return inList ? (inList[1] ?? name) : undefined;
}

function placeInstance(root: string, usual: string, typed: string | undefined, found: Source[]): Layout['instance'] {
  const given = typed === undefined ? usual : pathFrom(root, resolve(root, typed.trim().replaceAll('\\', '/')));
  const hasExtension = EXTENSIONS.includes(extname(given));
  const stem = hasExtension ? given.slice(0, -extname(given).length) : given;
  const there = findModule(root, stem, `${stem}/index`);
  if (there && !/\bcreateTrunkline\b/.test(there.text)) {
    throw new Failure(`${there.path} exists, and does not call createTrunkline. Name another module with --file.`);
  }
  const existing = there ?? (typed === undefined ? found[0] : undefined);
  if (existing) return { path: existing.path, exists: true, exportName: exportNameIn(existing) };
  return { path: hasExtension ? given : stem + extname(usual), exists: false, exportName: 'trunkline' };
}

function readMount(typed: string): string {
  const segments = typed.trim().split(/[/\\]/).filter(Boolean);
  // Next.js serves no folder that starts with an underscore.
  if (segments.length === 0 || !segments.every((segment) => /^[a-z\d][\w.-]*$/i.test(segment))) {
    throw new Failure(`--path: '${typed}' is no path for a route. Give one such as ${USUAL_MOUNT}.`);
  }
  return `/${segments.join('/')}`;
}

/** Next.js refuses to build two catch-all routes at one path. */
function refuseTaken(root: string, base: string, mount: string): void {
  for (const folder of [`${base}app${mount}`, `${base}pages${mount}`]) {
    const path = join(root, folder);
    const names = existsSync(path) && statSync(path).isDirectory() ? readdirSync(path) : [];
    const taken = names.find(
      (name) => /^\[\[?\.\.\./.test(name) && (isFile(join(path, name)) || readdirSync(join(path, name)).length > 0),
    );
    if (taken) throw new Failure(`${folder}/${taken} already answers at ${mount}. Choose another path with --path.`);
  }
}

export function findLayout(root: string, flags: { file?: string; path?: string }): Layout {
  const base = sourceFolder(root);
  const isTypeScript = isFile(join(root, 'tsconfig.json'));
  const extension = isTypeScript ? '.ts' : '.js';
  const { instances, routes } = gatewaySources(root);
  const mount = readMount(flags.path ?? USUAL_MOUNT);
  const existing = routes.find(({ path }) => flags.path === undefined || mountOf(path) === mount);
  if (!existing) refuseTaken(root, base, mount);
  return {
    isTypeScript,
    hasOnlyPages: existsSync(join(root, base, 'pages')) && !existsSync(join(root, base, 'app')),
    instance: placeInstance(root, `${base}lib/trunkline${extension}`, flags.file, instances),
    route: existing
      ? { path: existing.path, exists: true, mount: mountOf(existing.path) }
      : { path: `${base}app${mount}/[...path]/route${extension}`, exists: false, mount },
  };
}
