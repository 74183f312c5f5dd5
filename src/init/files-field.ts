// What `files` must gain for the declarations to be published, and nothing else with them.
import { posix } from "node:path";
import { isMap } from "../output/ownership.js";
import { filesIn } from "../output/walk.js";
import { type Manifest, SCRIPT } from "../package/manifest.js";
import { baseOf, starIn } from "../package/wildcards.js";
import { isGenerated } from "../project/generated.js";
import { declarationName, isInside, withoutExtension } from "../project/paths.js";
import type { Plan } from "./plan.js";

export function withDeclarations(files: unknown[], plan: Plan, manifest: Manifest): unknown[] {
  const { entries, outDir, hasMaps } = plan;
  const isExclusion = (each: unknown): boolean => typeof each === "string" && each.startsWith("!");
  const listed = files.filter((each): each is string => typeof each === "string" && !isExclusion(each));
  const normal = listed.map((each) => posix.normalize(each).replace(/^\/|(\/\*\*)?(\/\*)?\/?$/g, ""));
  const wanted = entries.flatMap((entry) => entry.wanted ?? []);
  const isListed = (path: string, others: string[]): boolean =>
    [...normal, ...others].some(
      (each) => ["*", "**", "."].includes(each) || isInside(path, each) || isMatch(path, each),
    );

  const folders: string[] = [];
  for (const folder of [outDir ?? ".", ...wanted.filter((path) => path.includes("*")).map(baseOf)])
    if (folder !== "." && !isListed(folder, folders)) folders.push(folder);
  // Beside the sources, each script that is listed needs its declarations listed.
  const beside = outDir === "." ? normal.filter((each) => SCRIPT.test(each)).map(declarationName) : [];
  const single: string[] = [];
  for (const path of [...beside, ...wanted]) if (!isListed(path, [...folders, ...single])) single.push(path);

  const withMaps = (pattern: string): string[] => (hasMaps ? [pattern, `${pattern}.map`] : [pattern]);
  const added: string[] = [];
  const excluded: string[] = [];
  for (const folder of folders) {
    const others = othersIn(folder, manifest);
    // Another tool may fill any other folder later, as a bundler does `dist`.
    const isOurs = folder === "types" && others.length === 0 && !entries.some(({ path }) => isInside(path, folder));
    const patterns = isOurs ? [folder] : withMaps(`${folder}/**/*.d.*ts`);
    if (files.includes(patterns[0])) continue;
    added.push(...patterns);
    const withheld = others.filter((path) => isDeclaration(path) && !isListed(path, wanted));
    excluded.push(...withheld.filter((path) => !standsForSource(path, plan, manifest)).map((path) => `!${path}`));
  }
  added.push(...single.flatMap(withMaps));

  // A later entry wins over an earlier one, and the author's exclusions must still hold.
  const at = files.findLastIndex((each) => !isExclusion(each)) + 1;
  const first = files.some(isExclusion) ? Math.min(at, files.findIndex(isExclusion)) : at;
  return [...files.slice(0, first), ...added, ...files.slice(first), ...excluded];
}

const isDeclaration = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);

/** The files in a folder that we did not generate. */
function othersIn(folder: string, manifest: Manifest): string[] {
  return filesIn(manifest.absolute(folder), true)
    .filter((path) => !isGenerated(isMap(path) ? path.slice(0, -".map".length) : path))
    .map((path) => manifest.relative(path));
}

/** Whether the build may come to write a declaration file at this path. */
function standsForSource(path: string, { rootDir, outDir = "." }: Plan, manifest: Manifest): boolean {
  const stem = posix.join(rootDir, posix.relative(outDir, withoutExtension(path)));
  return [".js", ".mjs", ".cjs", ".jsx"].some((ending) => manifest.hasFile(stem + ending));
}

/** For a glob with one `*`. Another is taken not to match, which costs only an entry too many. */
function isMatch(path: string, glob: string): boolean {
  return glob.split("*").length === 2 && starIn(glob, path)?.includes("/") === false;
}
