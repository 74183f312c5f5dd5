import { createRequire } from "node:module";
import { preload } from "./compiled-code.js";

/** The same as `./entries.js`, from the one script that the build makes of all its modules. */
export const loadEntries = (): typeof import("./entries.js") => loadScript("entries.cjs", true);

/** One of the scripts that the build puts in `dist`. */
export function loadScript<T>(name: string, isEager: boolean): T {
  const require = createRequire(import.meta.url);
  const file = require.resolve(`../${name}`);
  preload([file], { isEager });
  return require(file);
}
