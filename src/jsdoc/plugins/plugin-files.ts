// Finds the files of the plugins, without running them.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { Settings } from "../../model/settings.js";
import { absolute } from "../../project/paths.js";
import { isFile, type JsdocOpts } from "../config/conf-file.js";

/** Plugins that help JSDoc read what we read unaided, or that only shape its HTML pages. */
const NEEDLESS_PACKAGE = new RegExp(
  String.raw`(^|node_modules/|^@[^/]+/|node_modules/@[^/]+/)(${[
    "tsd-jsdoc",
    "doclet-dts",
    "jsdoc-(plugin-)?(typeof|typescript|intersection)(-plugin|-new)?",
    "jsdoc-(tsimport|ts-utils|import-support|export-default-interop)(-plugin)?",
    "better-docs/(typescript|typedef-import)",
  ].join("|")})(/|\.js$|$)`,
);
const NEEDLESS_BUILT_IN = /^(markdown|summarize|escapeHtml|sourcetag|overloadHelper)$/;
const OUR_PLUGIN = "doclet-dts/jsdoc/plugin";
const LOCAL_SPECIFIER = /\b(?:require\s*\(|import(?:\s*\()?|from)\s*["'](\.[^"'\n]*)["']/g;

export interface PluginPlace {
  /** As the config names it. */
  name: string;
  /** Absent if it cannot be found. */
  file?: string;
  /** Its name in JSDoc's own folder of plugins. */
  builtIn?: string;
}

/** The plugins that have work to do, looked for where JSDoc looks. */
export function findPlugins({ plugins, cwd, jsdocConfig }: Settings): PluginPlace[] {
  const conf = (jsdocConfig?.opts as JsdocOpts | undefined)?.configure;
  const folders = [cwd, ...(conf ? [dirname(resolve(cwd, conf))] : [])];
  return plugins.flatMap((name): PluginPlace[] => {
    const path = name.replaceAll("\\", "/").replace(/^\.\//, "");
    if (NEEDLESS_PACKAGE.test(path)) return [];
    const [, inJsdoc, builtIn] = /(?:^|(node_modules\/jsdoc\/))plugins\/(\w+)(?:\.js)?$/.exec(path) ?? [];
    const candidates = [...folders.map((folder) => resolve(folder, name)), name];
    const file = candidates.map((each) => resolveFrom(cwd, each)).find(Boolean);
    if (file && file === absolute(createRequire(import.meta.url).resolve(OUR_PLUGIN))) return [];
    if (!builtIn || (file && !inJsdoc)) return [{ name, file }];
    if (NEEDLESS_BUILT_IN.test(builtIn)) return [];
    return [{ name, builtIn, file: file ?? resolveFrom(cwd, `jsdoc/plugins/${builtIn}`) }];
  });
}

export function resolveFrom(folder: string, specifier: string): string | undefined {
  try {
    const file = createRequire(join(folder, "_")).resolve(specifier);
    return isFile(file) ? absolute(file) : undefined;
  } catch {
    return undefined;
  }
}

/** The files of the plugins that run, and the local files that those name. */
export function pluginFiles(settings: Settings): string[] {
  const files = new Set(findPlugins(settings).flatMap(({ file }) => file ?? []));
  // A Set's loop sees what is added to it.
  for (const file of files) {
    for (const [, specifier] of textOf(file).matchAll(LOCAL_SPECIFIER)) {
      const found = resolveFrom(dirname(file), specifier!);
      if (found) files.add(found);
    }
  }
  return [...files];
}

/** A file that cannot be read is reported when the plugin is loaded. */
function textOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
