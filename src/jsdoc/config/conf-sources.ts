// Finds the sources of a JSDoc config, by JSDoc's rules.
import { existsSync, realpathSync } from "node:fs";
import { normalize } from "node:path";
import glob from "fast-glob";
import { UsageError } from "../../model/options.js";
import { absolute } from "../../project/paths.js";
import { isFile, type JsdocConf, type JsdocSource } from "./conf-file.js";

/** `roots` are files and folders. A glob, which JSDoc leaves to the shell, works too. */
export function findSources(roots: string[], { source, opts, recurseDepth }: JsdocConf, cwd: string): string[] {
  if (roots.length === 0) throw new UsageError('Name the sources, as arguments or in "source.include".');
  const deep = opts.recurse ? Math.max(1, recurseDepth) : 1;
  const found = roots.flatMap((root) => {
    const path = absolute(cwd, root);
    if (isFile(path)) return [path];
    if (existsSync(path)) return list("**", path, deep);
    const matches = glob.isDynamicPattern(root) ? list(root, cwd, Infinity) : [];
    if (matches.length === 0) throw new UsageError(`There is no source file or folder "${root}" in ${cwd}.`);
    return matches;
  });
  // A link may lead to a file that is found by its own path too.
  const byTarget = new Map<string, string>();
  // JSDoc's patterns were written for JavaScript, and would drop a declaration file that is named on purpose.
  const declarations = roots.map((root) => absolute(cwd, root)).filter((path) => /\.d\.[cm]?ts$/.test(path));
  const passes = filterOf(source, cwd);
  for (const file of found.filter((each) => passes(each) || declarations.includes(each))) {
    const target = absolute(realpathSync(file));
    if (!byTarget.has(target) || target === file) byTarget.set(target, file);
  }
  if (byTarget.size > 0) return [...byTarget.values()];
  const hint = opts.recurse ? "" : " Subfolders are read only with -r.";
  throw new UsageError(`No source in ${roots.join(", ")} passes the JSDoc config's patterns.${hint}`);
}

/** The sources that `-r` would add. */
export function sourcesInSubfolders(roots: string[], { source, opts }: JsdocConf, cwd: string): string[] {
  const folders = opts.recurse
    ? []
    : roots.map((root) => absolute(cwd, root)).filter((path) => existsSync(path) && !isFile(path));
  const options = { absolute: true, suppressErrors: true, followSymbolicLinks: false, ignore: ["**/node_modules/**"] };
  return folders.flatMap((folder) => glob.sync("*/**", { ...options, cwd: folder })).filter(filterOf(source, cwd));
}

function list(pattern: string, cwd: string, deep: number): string[] {
  return glob.sync(pattern, { cwd, deep, absolute: true, suppressErrors: true }).sort();
}

function filterOf({ exclude, includePattern, excludePattern }: JsdocSource, cwd: string) {
  const prefixes = [exclude ?? []].flat().map((prefix) => absolute(cwd, prefix));
  const [wanted, unwanted] = [includePattern, excludePattern].map((each) => (each ? new RegExp(each) : undefined));
  return (file: string): boolean => {
    // The patterns see the platform's own separators.
    const matches = (pattern: RegExp): boolean => normalize(file).search(pattern) >= 0;
    return (
      (!wanted || matches(wanted)) &&
      !(unwanted && matches(unwanted)) &&
      !prefixes.some((prefix) => file.startsWith(prefix))
    );
  };
}
