// Finds the source behind each target of package.json.
import { posix } from "node:path";
import { withoutExtension } from "../project/paths.js";
import { whyBuilt } from "./built.js";
import { type Manifest } from "./manifest.js";
import { Published } from "./published.js";
import { type Target, targetsOf, typesField } from "./targets.js";
import { fill, starsOf } from "./wildcards.js";

/** A source, or a pattern of sources with what its `*` stands for. */
export interface EntrySource {
  path: string;
  stars: string[];
  conditions: string[];
  /** It is just one of the inputs of a bundle that exports them all. */
  isStandIn?: boolean;
}

export interface Entry extends Target {
  /** Why the target is no source itself. */
  built?: string;
  /** What describes it: itself, or another target of its subpath. */
  source?: EntrySource;
}

export async function entriesOf(manifest: Manifest): Promise<Entry[]> {
  const targets = targetsOf(manifest);
  const published = targets.some(({ path }) => path.includes("*")) ? await Published.of(manifest) : undefined;
  return [...new Set(targets.map(({ subpath }) => subpath))].flatMap((subpath) => {
    const group = targets.filter((target) => target.subpath === subpath);
    const field = subpath === "." && !group.some(({ types }) => types.length) ? typesField(manifest) : undefined;
    return withSources(field ? group.map((target) => ({ ...target, types: [field] })) : group, manifest, published);
  });
}

export function filesOf({ path, stars }: EntrySource): string[] {
  return path.includes("*") ? stars.map((star) => fill(path, star)) : [path];
}

/** Of the sources that one declaration file is named for, the one that it is to describe. */
export function describedSource(sources: EntrySource[], path: string, manifest: Manifest): EntrySource | undefined {
  const stem = (file: string): string => posix.basename(withoutExtension(file));
  return bestBy(sources, (source) => [
    manifest.formatOf(source.path) === manifest.formatOf(path),
    stem(source.path) === stem(path),
    !source.conditions.includes("browser"),
  ]);
}

/** The targets of one subpath are the same module, for different conditions. */
function withSources(group: Target[], manifest: Manifest, published: Published | undefined): Entry[] {
  const examined = group.map((target) => ({ target, ...ownSourceOf(target, manifest, published) }));
  const unbuilt = examined.filter(({ own }) => own);
  // A `source` condition says that the rest is built. Other fields count only where `exports` has no source.
  const declared = unbuilt.filter(({ target }) => target.conditions.includes("source"));
  const exported = unbuilt.filter(({ target }) => !target.isField);
  const chosen = declared.length ? declared : exported.length ? exported : unbuilt.slice(0, 1);
  const sources = chosen.map(({ own }) => own!);

  return examined.map(({ target, own, built }): Entry => {
    const format = manifest.formatOf(target.path);
    if (!own || !sources.includes(own)) {
      const source = bestBy(sources, ({ path, conditions }) => [
        path === target.path,
        conditions.includes("browser") === target.conditions.includes("browser"),
        manifest.formatOf(path) === format,
      ]);
      return { ...target, built, source };
    }
    const [types] = target.types;
    const sharers = chosen.filter(
      (other) => other.target.types[0]?.path === types?.path && manifest.formatOf(other.target.path) === format,
    );
    const rivals = sharers.map((other) => other.own!);
    return { ...target, source: types ? describedSource(rivals, types.path, manifest) : own };
  });
}

function ownSourceOf(
  target: Target,
  manifest: Manifest,
  published: Published | undefined,
): { own?: EntrySource; built?: string } {
  const own = { ...target, stars: target.path.includes("*") ? starsOf(target, published!) : [] };
  const files = filesOf(own);
  if (files.length === 0) return { built: "matches no script" };
  // A pattern over the whole package may take in a build's output too. In a folder, one source is enough.
  const isSource = (file: string): boolean => !whyBuilt(file, manifest);
  if (target.path.startsWith("*")) own.stars = own.stars.filter((star) => isSource(fill(own.path, star)));
  return filesOf(own).some(isSource) ? { own } : { built: whyBuilt(files[0]!, manifest) };
}

/** The first item that passes the earliest tests. */
function bestBy<T>(items: T[], tests: (item: T) => boolean[]): T | undefined {
  const score = (item: T): number => tests(item).reduce((sum, passes) => 2 * sum + Number(passes), 0);
  return items.toSorted((a, b) => score(b) - score(a))[0];
}
