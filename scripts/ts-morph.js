// How the bundle reaches ts-morph, whose version is pinned.
import { createRequire } from "node:module";

const library = createRequire(import.meta.url)("ts-morph");

const namesIn = (object) => Object.keys(object).filter((name) => /^[a-z]\w+$/i.test(name) && name !== "default");
const exportsOf = (names, valueOf) => names.map((name) => `export const ${name} = ${valueOf(name)};`);
const membersOf = (path, names) => [
  `import { library } from "ts-morph:required";`,
  `const member = (name) => ${path}[name];`,
  ...exportsOf(names, (name) => `/* @__PURE__ */ member("${name}")`),
];

const MODULES = {
  // Importing a CommonJS library has Node search all of its text for exports, which takes 0.1 s for this one.
  "ts-morph:required": [
    `import { createRequire } from "node:module";`,
    `export const library = createRequire(import.meta.url)("ts-morph");`,
  ],
  "ts-morph": [
    `export * as ts from "ts-morph:ts";`,
    `export * as SyntaxKind from "ts-morph:kinds";`,
    ...membersOf(
      "library",
      namesIn(library).filter((name) => name !== "ts" && name !== "SyntaxKind"),
    ),
  ],
  // Each member of `ts` is a getter in a dictionary of thousands. As a namespace, `ts.isBlock` becomes a variable.
  "ts-morph:ts": membersOf("library.ts", namesIn(library.ts)),
  "ts-morph:kinds": exportsOf(namesIn(library.SyntaxKind), (name) => library.SyntaxKind[name]),
};

export const tsMorph = {
  name: "ts-morph",
  resolveId: { filter: { id: /^ts-morph(:|$)/ }, handler: (id) => `\0${id}` },
  load: { filter: { id: /^.ts-morph(:|$)/ }, handler: (id) => MODULES[id.slice(1)].join("\n") },
};
