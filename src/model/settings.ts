import type { Config } from "./options.js";
import type { Diagnostic } from "./result.js";

type WithoutDefault = "outFile" | "moduleName" | "globalName" | "formats" | "filter" | "cacheDir";

/** Every option with its value, every path absolute, and the inputs as files. With `outFile`, `outDir` is its folder. */
export interface Settings
  extends Required<Omit<Config, WithoutDefault | "compare" | "workspaces">>, Pick<Config, WithoutDefault> {
  /** The inputs are a package's entries, and the local files that they import count as inputs too. */
  followImports: boolean;
  /** The build runs inside a package manager's `pack` or `publish`. */
  isPacking?: boolean;
  /** The declaration files of the sources whose place does not mirror their own. */
  outputs: Record<string, string>;
  /** Under `formats`, this one keeps the plain `.d.ts`. */
  plainFormat?: "esm" | "cjs";
  /** Where a new file may become an input. */
  inputFolders: string[];
  compare?: OldDeclarations;
  /** A bundler's aliases. */
  aliases: { find: string | RegExp; replacement: string }[];
  /** From a bundler: the declaration files whose CommonJS output makes its default export the whole module. */
  assignsDefault?: string[];
  configFile?: string;
  /** The problems found in `package.json`. */
  notices: Diagnostic[];
  /** Set by a JSDoc config, which its plugins may read. */
  jsdocConfig?: Record<string, unknown>;
}

/** What `compare` names. `entries` describe the package's subpaths, and the files under `folder` each their namesake. */
export interface OldDeclarations {
  entries: { file: string; subpath: string; loader: "import" | "require" }[];
  folder?: string;
}
