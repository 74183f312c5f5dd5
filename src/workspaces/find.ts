// The packages of an npm, Yarn or pnpm workspace, in the order in which they must be built.
import { posix } from "node:path";
import glob from "fast-glob";
import { parse as parseYaml } from "yaml";
import { depthFirst } from "../model/graph.js";
import { isRecord, stringsIn } from "../model/json.js";
import { UsageError } from "../model/options.js";
import { Manifest } from "../package/manifest.js";
import { statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { absolute, foldersUpFrom } from "../project/paths.js";
import { TextFile } from "../project/text-file.js";

export interface Member {
  name: string;
  folder: string;
  /** The names of all its dependencies. */
  needs: string[];
}

export interface Workspace {
  root: string;
  /** Each after those that it needs, as far as a cycle allows. */
  members: Member[];
  /** The groups of packages that need each other. */
  cycles: Member[][];
}

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

export function findWorkspace(cwd: string): Workspace {
  const root = foldersUpFrom(cwd).find((folder) => patternsIn(folder, cwd));
  if (!root)
    throw new UsageError(
      `--workspaces (workspaces) needs "workspaces" in a package.json, or a pnpm-workspace.yaml, in ${cwd} or above it.`,
    );
  const patterns = patternsIn(root, cwd)!.map((each) => `${each.replace(/\/+$/, "")}/package.json`);
  const manifests = glob.sync(patterns, { cwd: root, ignore: ["**/node_modules/**"], suppressErrors: true }).sort();
  if (manifests.length === 0) throw new UsageError(`The workspace in ${root} has no packages.`);
  return { root, ...inOrder(manifests.map((path) => memberAt(posix.dirname(absolute(root, path)), root))) };
}

function patternsIn(folder: string, cwd: string): string[] | undefined {
  const strings = (list: unknown): string[] | undefined => (Array.isArray(list) ? stringsIn(list) : undefined);
  const pnpm = `${folder}/pnpm-workspace.yaml`;
  if (statOf(pnpm)) {
    const file = new TextFile(pnpm, cwd);
    try {
      return strings(Object(parseYaml(file.text, { logLevel: "error" })).packages);
    } catch (error) {
      throw new UsageError(`${file.name} is not valid YAML: ${(error as Error).message.split("\n", 1)[0]}`);
    }
  }
  const { workspaces } = statOf(`${folder}/package.json`)
    ? new Manifest(folder, cwd).fields
    : { workspaces: undefined };
  return strings(isRecord(workspaces) ? workspaces.packages : workspaces);
}

/** A damaged manifest is reported when its package is built. */
function memberAt(folder: string, root: string): Member {
  const fields = new Packages().around(folder)!.manifest as Record<string, unknown>;
  const needs = DEPENDENCY_FIELDS.flatMap((field) => Object.keys(Object(fields[field]) as object));
  return { name: typeof fields.name === "string" ? fields.name : posix.relative(root, folder), folder, needs };
}

function inOrder(all: Member[]): Omit<Workspace, "root"> {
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
  return { members, cycles };
}
