// Who may import whom in `src`. Imports of types count too.

const STAGES = ["scan", "link", "emit", "repair", "infer", "checks"];
const folder = (name) => ({ name, path: `^src/${name}/` });

/** From the bottom up. A part imports only those before it, so no two of them can import each other. */
const PARTS = [
  // Foundations
  { name: "version.ts", path: "^src/version\\.ts$" },
  ...["model", "diagnostics", "syntax", "code", "types", "doclet", "project", "compiler"].map(folder),
  // Stages
  ...STAGES.map(folder),
  // Beside the stages
  ...["output", "fix", "package", "jsdoc", "config", "incremental"].map(folder),
  // The driver
  { name: "driver", path: "^src/(?!index\\.ts$|version\\.ts$)[^/]+$" },
  // Edges
  ...["init", "adopt", "watch", "workspaces", "bundlers", "startup", "cli"].map(folder),
  { name: "index.ts", path: "^src/index\\.ts$" },
];
const paths = (parts) => parts.map(({ path }) => path);

const rules = [
  ...PARTS.slice(0, -1).map(({ name, path }, at) => ({
    name: `${name}-imports-only-lower-layers`,
    from: { path },
    to: { path: paths(PARTS.slice(at + 1)) },
  })),
  {
    name: "every-folder-has-a-layer",
    from: {},
    to: { path: "^src/", pathNot: paths(PARTS) },
  },
  ...STAGES.map((stage) => ({
    name: `${stage}-only-through-its-index`,
    from: { pathNot: `^src/${stage}/` },
    to: { path: `^src/${stage}/`, pathNot: `^src/${stage}/index\\.ts$` },
  })),
  {
    // The order of the parts forbids this too, but the rule must outlive a change to that order.
    name: "no-stage-imports-incremental",
    from: { path: paths(STAGES.map(folder)) },
    to: { path: "^src/incremental/" },
  },
  {
    name: "no-folders-import-each-other",
    scope: "folder",
    from: { path: "^src/" },
    to: { circular: true },
  },
  {
    // The rule for folders counts a subfolder as part of its parent, and so misses a cycle between the two.
    name: "no-subfolder-imports-its-parent",
    from: { path: "^(src/.+)/[^/]+/[^/]+$" },
    to: { path: "^$1/[^/]+$" },
  },
  {
    // An import that is not resolved would pass every other rule.
    name: "every-import-is-resolved",
    from: {},
    to: { path: "^\\.", couldNotResolve: true },
  },
];

export default {
  forbidden: rules.map((rule) => ({ severity: "error", ...rule })),
  options: {
    // dependency-cruiser cannot use TypeScript 7 as its parser. With swc it misses an `import("…")` inside a type,
    // so write `import type`.
    parser: "swc",
    enhancedResolveOptions: { extensions: [".ts", ".cts"] },
    includeOnly: "^(src/|\\.)",
  },
};
