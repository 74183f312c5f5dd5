import { createRequire } from "node:module";
import { preload } from "../cache/compiled-code.js";

/** The same as `./entries.js`, from the one script that the build makes of all its modules. */
export function loadBundle(): typeof import("./entries.js") {
  const require = createRequire(import.meta.url);
  const file = require.resolve("../bundle.cjs");
  preload([file], { isEager: true });
  return require(file);
}
