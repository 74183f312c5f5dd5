// The subpath patterns of a package.json.

/** What `*` must be for the pattern to give this path. Every `*` of a pattern stands for the same text. */
export function starIn(pattern: string, path: string): string | undefined {
  const parts = pattern.split("*");
  const length = (path.length - parts.join("").length) / (parts.length - 1);
  const star = path.slice(parts[0]!.length, parts[0]!.length + length);
  return length >= 1 && parts.join(star) === path ? star : undefined;
}

/** As in Node: the exact key, or else the pattern with the longest text before its `*`. That may be a `null` one. */
export function bestMatch(subpath: string, keys: string[]): string | undefined {
  if (keys.includes(subpath)) return subpath;
  return keys
    .filter((key) => key.includes("*") && starIn(key, subpath) !== undefined)
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}
