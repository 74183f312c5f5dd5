import type { Bundler } from "./bundler.js";
import type { Config } from "./options.js";
import type { Diagnostic } from "./result.js";

type WithoutDefault = "outFile" | "moduleName" | "globalName" | "formats" | "filter" | "cacheDir";

/** Every option with its value, every path absolute, and the inputs as files. With `outFile`, `outDir` is its folder. */
export interface Settings
  extends Required<Omit<Config, WithoutDefault | "compare" | "workspaces" | "entries">>, Pick<Config, WithoutDefault> {
  /** The inputs are a package's entries. The local files that they import are read like inputs, and declared as needed. */
  followImports: boolean;
  /** The inputs that consumers can import, if not all. */
  entries?: string[];
  /** What a folder or a glob passed over, such as tests. Each is an input if a source imports it. */
  passedOver: string[];
  /** The inputs that a folder or a glob found, and that may be tests by their names. */
  possibleTests: string[];
  owner: Owner;
  /** The output file that a JSDoc config names. It is replaced whoever wrote it, as JSDoc would replace it. */
  jsdocOutput?: string;
  /** The build runs inside a package manager's `pack` or `publish`. */
  isPacking?: boolean;
  /** The declaration files of the sources whose place does not mirror their own. */
  outputs: Record<string, string>;
  /** Under `formats`, this one keeps the plain `.d.ts`. */
  plainFormat?: "esm" | "cjs";
  /** Where a new file may become an input. */
  inputFolders: string[];
  compare?: OldDeclarations;
  /** Set under a bundler's plugin. */
  bundler?: Bundler;
  /** For `adopt`: the old declarations, which must not take the place of the sources beside them. */
  retired?: (file: string) => boolean;
  /** For `adopt`: the texts of override files that are not written yet, by path. */
  unwrittenOverrides?: ReadonlyMap<string, string>;
  configFile?: string;
  /** The problems found in `package.json`. */
  notices: Diagnostic[];
  /** Set by a JSDoc config, which its plugins may read. */
  jsdocConfig?: Record<string, unknown>;
}

/** A build, as the marks of its files name it. */
export interface Owner {
  /** The project's folder, from which a mark's paths start. */
  home: string;
  input: string;
  /** The output folder, or the bundle. */
  output: string;
  /** An output folder outside the project, with the label that stands for its path. */
  outside?: { folder: string; label: string };
}

/** What `compare` names. `entries` describe the package's subpaths, and the files under `folder` each their namesake. */
export interface OldDeclarations {
  entries: { file: string; subpath: string; loader: "import" | "require" }[];
  folder?: string;
  /** The folder of their package. What they import from outside it is a dependency. */
  root: string;
}
