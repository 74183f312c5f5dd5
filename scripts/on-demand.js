// The libraries that the bundle loads at their first call. Most builds need few of them, and `require` is quicker
// than `import`, which searches a CommonJS library's text for its exports. Gain: about 3 ms of each run.
import { createRequire } from "node:module";

/** Only their functions and classes can be imported, and only by name. */
export const ON_DEMAND = [
  "@jridgewell/gen-mapping",
  "fastest-levenshtein",
  "get-tsconfig",
  "picocolors",
  "resolve.exports",
];

const PREFIX = "\0on-demand:";

function standInFor(name) {
  const library = createRequire(import.meta.url)(name);
  const functions = Object.keys(library).filter((key) => key !== "default" && typeof library[key] === "function");
  return [
    `import { createRequire } from "node:module";`,
    `let library;`,
    `const load = () => (library ??= createRequire(import.meta.url)(${JSON.stringify(name)}));`,
    ...functions.map(
      (key) =>
        `export function ${key}(...args) { return new.target ? new (load().${key})(...args) : load().${key}(...args); }`,
    ),
  ].join("\n");
}

export const onDemand = {
  name: "on-demand",
  resolveId: (id) => (ON_DEMAND.includes(id) ? PREFIX + id : undefined),
  load: (id) => (id.startsWith(PREFIX) ? standInFor(id.slice(PREFIX.length)) : undefined),
};
