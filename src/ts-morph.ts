// What `#ts-morph` is at run time; its types are ts-morph's own. An `import` would have Node read the whole package a
// second time, to find its names.
import { createRequire } from "node:module";
import { preload } from "./runtime/compiled-code.js";

const require = createRequire(import.meta.url);
const main = require.resolve("ts-morph");
const common = createRequire(main).resolve("@ts-morph/common");
preload([createRequire(common).resolve("./typescript.js"), common, main]);

const library = require(main) as typeof import("ts-morph");

export const {
  IndentationText,
  ModuleDeclarationKind,
  NewLineKind,
  Project,
  Scope,
  StructureKind,
  VariableDeclarationKind,
} = library;

// V8 keeps an object as large as `ts` as a hash table, which it searches at each use. It reads a prototype directly.
const oftenUsed = Object.keys(library.ts).filter((name) => /^(is[A-Z]|SyntaxKind$|forEachChild$)/.test(name));
const shortcut = Object.fromEntries(oftenUsed.map((name) => [name, Reflect.get(library.ts, name)]));
export const ts: typeof library.ts = Object.create(Object.setPrototypeOf(shortcut, library.ts));
