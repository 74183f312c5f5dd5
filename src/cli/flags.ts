export interface Flag {
  /** What its value is called in the help. A flag without one is a switch. */
  value?: string;
  short?: string;
}

/** Each has a line in help.ts. One that `build()` knows is its option in camelCase. */
const LISTED_FLAGS = {
  "out-dir": { value: "DIR" },
  "root-dir": { value: "DIR" },
  "out-file": { value: "FILE" },
  "module-name": { value: "NAME" },
  "global-name": { value: "NAME" },
  ambient: {},
  formats: { value: "LIST" },
  maps: {},
  force: {},
  "no-write": {},
  entries: { value: "PATH" },
  private: { short: "p" },
  "strip-internal": {},
  hide: { value: "PATTERN" },
  "no-overrides": {},
  documented: {},
  select: { value: "KEY=VALUE" },
  typedefs: { value: "FORM" },
  names: { value: "NAME=TYPE" },
  "names-from": { value: "PACKAGE" },
  tags: { value: "TAG=MEANING" },
  plugins: { value: "PATH" },
  check: {},
  strict: {},
  ignore: { value: "CODE" },
  "min-coverage": { value: "N" },
  coverage: {},
  examples: {},
  compare: { value: "OLD" },
  fix: {},
  "no-verify": {},
  format: { value: "NAME" },
  quiet: { short: "q" },
  watch: { short: "w" },
  workspaces: {},
  config: { value: "FILE" },
  "no-config": {},
  encoding: { short: "e", value: "NAME" },
  cwd: { value: "DIR" },
  "no-cache": {},
  "cache-dir": { value: "DIR" },
  "dry-run": {},
  timings: {},
  debug: {},
  help: { short: "h" },
  version: { short: "v" },
  configure: { short: "c", value: "FILE" },
  explain: { short: "X" },
  recurse: { short: "r" },
  destination: { short: "d", value: "DIR" },
  access: { short: "a", value: "LEVEL" },
  package: { short: "P", value: "FILE" },
  template: { short: "t", value: "DIR" },
} satisfies Record<string, Flag>;

export type FlagName = keyof typeof LISTED_FLAGS;

export const FLAGS: ReadonlyMap<string, Flag> = new Map(Object.entries(LISTED_FLAGS));

/** These have no line of their own in the help. */
export const UNLISTED_FLAGS: ReadonlyMap<string, Flag> = new Map([
  ["all", {}],
  // Accepted so that a JSDoc command line works unchanged. Only `--pedantic` does anything.
  ["pedantic", {}],
  ["verbose", {}],
  ["nocolor", {}],
  ["readme", { short: "R", value: "FILE" }],
  ["tutorials", { short: "u", value: "DIR" }],
]);
