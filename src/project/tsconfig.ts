// Finds and reads the `tsconfig.json` or `jsconfig.json` that governs a folder.
import { getTsconfig, type TsConfigResult } from "get-tsconfig";
import { stringsIn } from "../model/json.js";
import { statOf } from "./disk.js";
import { readText } from "./read-text.js";

const LOOK = /^existsSync:(.*)$/s;
const READ = /^readFileSync:(.*):utf8$/s;

/** get-tsconfig asks its cache before it reads a file as UTF-8. This one answers with the text as we decode it. */
class DecodingCache extends Map<string, string> {
  constructor(readonly read: (file: string) => string) {
    super();
  }

  override get(key: string): string | undefined {
    const sought = LOOK.exec(key)?.[1];
    // So that the build's cache knows where a config was looked for.
    if (sought !== undefined) statOf(sought);
    const file = READ.exec(key)?.[1];
    return file === undefined ? super.get(key) : this.read(file);
  }
}

export class Tsconfigs {
  // The second cache is for a config whose `extends` is not installed. Its own `paths` still hold.
  readonly #caches = [
    new DecodingCache(readText),
    new DecodingCache((file) => readText(file).replace(/"extends"(?=\s*:)/, '"not extended"')),
  ];

  /** The config nearest to a folder. Of two in one folder, the one that has `paths`. */
  around(folder: string): TsConfigResult | undefined {
    const found = ["tsconfig.json", "jsconfig.json"].flatMap((name) => this.#find(folder, name) ?? []);
    return found.sort(
      (a, b) =>
        b.path.length - a.path.length ||
        Number(!a.config.compilerOptions?.paths) - Number(!b.config.compilerOptions?.paths),
    )[0];
  }

  #find(folder: string, name: string): TsConfigResult | null {
    for (const cache of this.#caches) {
      try {
        const found = getTsconfig(folder, name, cache);
        return found && withLists(found);
      } catch {
        // If the config cannot be read either way, the imports that use its aliases are reported as missing.
      }
    }
    return null;
  }
}

const LIST_OPTIONS = ["types", "typeRoots", "lib", "rootDirs", "customConditions"] as const;

/** An author may have written `"types": "node"` for a list. */
function withLists({ path, config }: TsConfigResult): TsConfigResult {
  const given = config.compilerOptions ?? {};
  const lists = LIST_OPTIONS.map((key) => [key, given[key] ? stringsIn(given[key]) : undefined]);
  return { path, config: { ...config, compilerOptions: { ...given, ...Object.fromEntries(lists) } } };
}

/** Whether the project's imports are resolved by a bundler, and not by Node. */
export function isBundled(tsconfig: TsConfigResult | undefined): boolean {
  return String(tsconfig?.config.compilerOptions?.moduleResolution).toLowerCase() === "bundler";
}
