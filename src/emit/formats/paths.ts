export type Format = "esm" | "cjs";

/** A declaration file's name in one format. `plainFormat` is the one that the package gives plain `.d.ts` files. */
export function pathInFormat(
  path: string,
  format: Format,
  { plainFormat }: { formats?: Format[]; plainFormat?: Format },
): string {
  const extension = format === plainFormat ? ".d.ts" : format === "esm" ? ".d.mts" : ".d.cts";
  return path.replace(/(\.d)?\.[cm]?ts$/, "") + extension;
}
