// The packages of an npm, Yarn or pnpm workspace, in the order in which they must be built.
import { posix } from "node:path";
import glob from "fast-glob";
import { parse as parseYaml } from "yaml";
import { depthFirst } from "../model/lists.js";
import { isRecord, stringsIn } from "../model/json.js";
import { UsageError } from "../model/options.js";
import { Manifest } from "../package/manifest.js";
import { packageManagerIn } from "../package/package-managers.js";
import { statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { absolute, foldersUpFrom } from "../project/paths.js";
import { TextFile } from "../project/text-file.js";
import { siblingsOf } from "./links.js";

export interface Member {
  name: string;
  folder: string;
  /** The names of the siblings that it depends on. */
  needs: string[];
  /** Those that it lists, by the names under which it imports them. */
  siblings: Map<string, string>;
}

export interface Workspace {
  root: string;
  /** The folders below the root in which a new package may appear. */
  parents: string[];
  /** Each after those that it needs, as far as a cycle allows. */
  members: Member[];
  /** The groups of packages that need each other. */
  cycles: Member[][];
}

export function findWorkspace(cwd: string): Workspace {
  const root = foldersUpFrom(cwd).find((folder) => patternsIn(folder, cwd));
  if (!root)
    throw new UsageError(
      `--workspaces (workspaces) needs "workspaces" in a package.json, or "packages" in a pnpm-workspace.yaml, in ${cwd} or above it.`,
    );
  const { folders, parents } = listedIn(root, cwd);
  if (folders.size === 0)
    throw new UsageError(
      `The workspace in ${root} has no packages: no folder with a package.json matches ${JSON.stringify(patternsIn(root, cwd))}.`,
    );
  // A Set's loop sees what is added to it.
  for (const folder of canNest(root) ? folders : []) {
    if (new Packages().around(folder)!.fault) continue;
    const inner = listedIn(folder, cwd);
    for (const each of inner.folders) folders.add(each);
    parents.push(...inner.parents);
  }
  return {
    root,
    parents: parents.filter((folder) => folder !== root && statOf(folder)),
    ...inOrder(membersAt([...folders], root)),
  };
}

/** The root of the whole workspace that a folder lies in. */
export function outermostRoot(cwd: string): string | undefined {
  const [nearest, ...others] = foldersUpFrom(cwd).filter((folder) => patternsIn(folder, cwd));
  return others.findLast(canNest) ?? nearest;
}

/** Only Yarn, from version 2, takes in the `workspaces` of a package too. */
const canNest = (root: string): boolean => packageManagerIn(root) === "yarn";

function listedIn(folder: string, cwd: string): { folders: Set<string>; parents: string[] } {
  const patterns = (patternsIn(folder, cwd) ?? []).map((each) => `${each.replace(/\/+$/, "")}/package.json`);
  const manifests = glob.sync(patterns, { cwd: folder, ignore: ["**/node_modules/**"], suppressErrors: true }).sort();
  return {
    folders: new Set(manifests.map((path) => posix.dirname(absolute(folder, path)))),
    parents: glob.generateTasks(patterns).map(({ base }) => absolute(folder, base)),
  };
}

function patternsIn(folder: string, cwd: string): string[] | undefined {
  // pnpm keeps other settings in its file too, so that may list no packages.
  const ofPnpm =
    statOf(`${folder}/pnpm-workspace.yaml`) && pnpmPackages(new TextFile(`${folder}/pnpm-workspace.yaml`, cwd));
  const ofNpm = !ofPnpm && statOf(`${folder}/package.json`) && new Manifest(folder, cwd).fields.workspaces;
  const list = ofPnpm || (isRecord(ofNpm) ? ofNpm.packages : ofNpm);
  return list ? stringsIn(list).map((each) => each.replaceAll("\\", "/")) : undefined;
}

function pnpmPackages(file: TextFile): unknown {
  try {
    return Object(parseYaml(file.text, { logLevel: "error" })).packages;
  } catch (error) {
    const cause = (error as Error).message.split("\n", 1)[0]!.replace(/:$/, ".");
    throw new UsageError(`${file.name} is not valid YAML: ${cause}`);
  }
}

/** A damaged manifest is reported when its package is built. */
function membersAt(folders: string[], root: string): Member[] {
  const all = folders.map((folder) => {
    const { manifest } = new Packages().around(folder)!;
    return { manifest, folder, name: typeof manifest.name === "string" ? manifest.name : posix.relative(root, folder) };
  });
  return all.map(({ manifest, folder, name }) => {
    const siblings = siblingsOf(manifest, folder, all, root);
    return { name, folder, siblings, needs: [...new Set(siblings.values())] };
  });
}

export function inOrder(all: Member[]): Pick<Workspace, "members" | "cycles"> {
  const byName = new Map(all.map((member) => [member.name, member]));
  const needed = (member: Member): Member[] =>
    member.needs.flatMap((name) => byName.get(name) ?? []).filter((each) => each !== member);
  const reachedFrom = (start: Member): Set<Member> => {
    const reached = new Set(needed(start));
    for (const each of reached) for (const other of needed(each)) reached.add(other);
    return reached;
  };
  const members: Member[] = [];
  const closing: Member[] = [];
  depthFirst(all, needed, (member, isOpen) => {
    members.push(member);
    if (needed(member).some(isOpen)) closing.push(member);
  });
  const cycles: Workspace["cycles"] = [];
  for (const member of closing) {
    if (cycles.some((cycle) => cycle.includes(member))) continue;
    const reached = reachedFrom(member);
    cycles.push(members.filter((each) => reached.has(each) && reachedFrom(each).has(member)));
  }
  // A cycle's packages go together, where the last of them stood: by then all that any of them needs is built.
  const together = members.flatMap((member) => {
    const cycle = cycles.find((each) => each.includes(member));
    return !cycle ? [member] : cycle.at(-1) === member ? cycle : [];
  });
  return { members: together, cycles };
}
