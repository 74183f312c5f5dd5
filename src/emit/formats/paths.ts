import type { Bundler } from "../../model/bundler.js";

export type Format = "esm" | "cjs";

/** A declaration file's name in one format. `plainFormat` is the one that the package gives plain `.d.ts` files. */
export function pathInFormat(
  path: string,
  format: Format,
  { plainFormat, bundler }: { plainFormat?: Format; bundler?: Bundler },
): string {
  // A chunk's declarations are named after it, whatever the other chunks end in.
  if (bundler?.chunks.some(({ output }) => output === path)) return path;
  const extension = format === plainFormat ? ".d.ts" : format === "esm" ? ".d.mts" : ".d.cts";
  return path.replace(/(\.d)?\.[cm]?ts$/, "") + extension;
}
