import { posix } from "node:path";
import { toBindable } from "../../model/names.js";

/** A name for the nameless value that a file exports: `is-even.js` gives `isEven`. */
export function nameFromFile(file: string): string {
  const stem = posix.basename(file).replace(/\..*/, "");
  // An index file's folder may be the checkout itself, whose name differs from machine to machine.
  return stem === "index" || stem === "" ? "_default" : toBindable(stem);
}
