import type { ExplainedDoclet } from "./explained-doclet.js";

export interface BuildOptions {
  /** Files, folders or globs. The default is the entries of `package.json`, and what they import. */
  inputs?: string[];
  /** The inputs that consumers can import. The others are declared only as far as the types of these need them. */
  entries?: string[];
  /** Where the declarations go. The default is `types`, or without `inputs` where `package.json` points. */
  outDir?: string;
  /** The folder whose tree the output mirrors. The default is the inputs' common folder. */
  rootDir?: string;
  /** What relative paths start from. The default is the process's working folder. */
  cwd?: string;
  /** The sources' encoding, such as `shift_jis`. The default is UTF-8. A byte-order mark wins over it. */
  encoding?: string;
  /** `false` returns the files without writing them. */
  write?: boolean;
  /** Keeps what is marked `@private`, `@ignore` or `@internal`. */
  private?: boolean;
  /** Leaves out what is marked `@internal`. */
  stripInternal?: boolean;
  /** Treats the exports and members whose names match as private: `_*`. */
  hide?: string[];
  /** `false` leaves the `.override.d.ts` files unread. */
  overrides?: boolean;
  /** Checks the `@example` blocks and the README's code against the declarations. */
  examples?: boolean;
  /** Warns of what these older declarations have and the new ones lack: a file, a folder or an installed package. */
  compare?: string;
  /** Corrects the comments that have exactly one right correction. */
  fix?: boolean;
  /** With `fix`: gives the corrections, and writes nothing. */
  dryRun?: boolean;
  /** Builds every package of the workspace, in the order of their dependencies. */
  workspaces?: boolean;
  /** `false` skips compiling and repairing the output. */
  verify?: boolean;
  /** Fails on warnings. */
  strict?: boolean;
  /** Diagnostic codes to leave out. */
  ignore?: string[];
  /** Fails if type coverage is below this percentage. */
  minCoverage?: number;
  /** Bundles the declarations into this one file, in place of `outDir`. */
  outFile?: string;
  /** Wraps the bundle in `declare module "name"`. */
  moduleName?: string;
  /** Adds `export as namespace name` to the bundle. */
  globalName?: string;
  /** Makes the bundle's declarations global, inside the namespace `globalName` if there is one. */
  ambient?: boolean;
  /** Writes `.d.mts` files for `esm` and `.d.cts` files for `cjs`, whatever the sources' format. */
  formats?: ("esm" | "cjs")[];
  /** Writes declaration maps. */
  maps?: boolean;
  /** Writes nothing, and fails if the declarations on disk are stale, missing or left over. */
  check?: boolean;
  /** Overwrites files that doclet-dts did not generate. */
  force?: boolean;
  /** Types for names that resolve nowhere, such as `{ vector: "{ x: number, y: number }" }`. */
  names?: Record<string, string>;
  /** Packages whose exports bare names may mean. */
  namesFrom?: string[];
  /** `interface` declares object typedefs as interfaces, which consumers can augment. */
  typedefs?: "alias" | "interface";
  /** Exports every documented symbol, for sources that a build step concatenates. */
  documented?: boolean;
  /** Exports only what matches: `kind=class`, `name=Map*`, `tag=api`. */
  select?: string[];
  /** Exports only the doclets for which this returns true. */
  filter?: (doclet: ExplainedDoclet) => boolean;
  /** JSDoc plugins, by path or package name. */
  plugins?: string[];
  /** Tags of your own, each with the tag that it means. */
  tags?: Record<string, string>;
  /** `false` neither reads nor writes the cache. */
  cache?: boolean;
  /** Where the cache is kept. The default is `node_modules/.cache/doclet-dts`. */
  cacheDir?: string;
  /** The config file to read, in place of the one in `cwd`. `false` reads none. */
  config?: string | false;
}

/** What a config file holds. Its paths start from its own folder. */
export type Config = Omit<BuildOptions, "config">;

/** Returns its argument, so that an editor can check and complete a config file. */
export function defineConfig(config: Config): Config {
  return config;
}

/** The options are wrong, or name nothing to build. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
