// What to do about an import, by the form of its specifier.
import { isBuiltin } from "node:module";

/** How a package's name starts. `@/a`, `~/a` and `$lib/a` are a bundler's aliases. */
const PACKAGE_START = /^(@[\w.-]+\/)?[a-z\d][\w.-]*(\/|$)/i;

const MAP_IMPORT = 'Map it to a file under "imports" in package.json.';

/** No types were found for it. */
export function adviceOnMissing(specifier: string): string {
  if (isBuiltin(specifier)) return "Install @types/node.";
  if (PACKAGE_START.test(specifier)) return "Install the package, or its declarations from @types.";
  if (specifier.startsWith("#")) return MAP_IMPORT;
  return 'If it is an alias, map it under "paths" in jsconfig.json. If not, declare the module in a .d.ts input.';
}

/** Nothing at all was found for it, so declarations alone would not help. */
export function adviceOnUnresolved(specifier: string): string {
  if (/^\.{0,2}(\/|$)/.test(specifier)) return "Correct the path, or restore the file.";
  if (specifier.startsWith("#")) return MAP_IMPORT;
  const forAlias = 'use the plugin for your bundler, or map it under "paths" in jsconfig.json.';
  return PACKAGE_START.test(specifier)
    ? `Install the package. For an alias, ${forAlias}`
    : `If it is an alias, ${forAlias}`;
}
