// What `#ts-morph` is at run time; its types are ts-morph's own. An `import` would have Node read the whole package a
// second time, to find its names.
import { createRequire } from "node:module";
import { preload } from "./cache/compiled-code.js";

const require = createRequire(import.meta.url);
const main = require.resolve("ts-morph");
const common = createRequire(main).resolve("@ts-morph/common");
preload([createRequire(common).resolve("./typescript.js"), common, main]);

export const {
  IndentationText,
  ModuleDeclarationKind,
  NewLineKind,
  Project,
  Scope,
  StructureKind,
  ts,
  VariableDeclarationKind,
} = require(main) as typeof import("ts-morph");
