import { findModule } from './files.ts';

export interface NextConfig {
  basePath: string;
  isStaticExport: boolean;
}

/** The settings that next.config spells out. It is not run, since its plugins may start a build's work. */
export function readNextConfig(root: string): NextConfig {
  const text = findModule(root, 'next.config')?.text.replace(/^[ \t]*(\/\/|\/?\*).*/gm, '') ?? '';
  return {
    basePath: /\bbasePath:\s*['"`](\/[^'"`$]*)['"`]/.exec(text)?.[1] ?? '',
    isStaticExport: /\boutput:\s*['"`]export['"`]/.test(text),
  };
}

export const STATIC_EXPORT = {
  message: "next.config has output: 'export', and a static site runs no route handler.",
  fix: 'Remove that setting.',
};
