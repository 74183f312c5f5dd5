// A package manager packs a workspace's packages in any order. So a package that is packed takes its siblings' types
// from their sources, and writes only its own.
import type { Unwritten } from "../compiler/index.js";
import { isError } from "../diagnostics/judge.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Concluded, StageListener } from "../model/generated.js";
import { UsageError } from "../model/options.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { failure } from "../output/conclude.js";
import { Manifest } from "../package/manifest.js";
import { typesPointers } from "../package/targets.js";
import { realPath } from "../project/disk.js";
import { isGenerated } from "../project/generated.js";
import { packageNameOf, Packages } from "../project/packages.js";
import { joinPath } from "../project/paths.js";
import { findWorkspace, type Member, outermostRoot, type Workspace } from "./find.js";
import { buildPlanned } from "./index.js";
import { loadMember, type MemberResult, movedTo, type Plan, skipped } from "./member.js";
import { linksTo } from "./siblings.js";

/** What judges a sibling's own build is no concern of this package's. */
const ONLY_FOR_TYPES = { write: false, check: false, fix: false, strict: false, examples: false, minCoverage: 0 };

/** Nothing if the package depends on no sibling. */
export async function buildWithSiblings(settings: Settings, onStage?: StageListener): Promise<Concluded | undefined> {
  const { cwd } = settings;
  const built = await buildFor(cwd, () => ({ settings }), onStage);
  if (!built) return undefined;
  const { packed, results } = built;
  const { result } = results.find(({ member }) => member === packed)!;
  const own = result.diagnostics.filter(({ code }) => code !== "workspace-cycle");
  const others = results.filter(({ member }) => member !== packed).map((each) => movedTo(cwd, each).result);
  const isForOthers = own.some(({ code }) => code === "dependency-failed");
  const causes = isForOthers ? others.flatMap(({ diagnostics }) => diagnostics.filter(isError)) : [];
  return { ...result, diagnostics: [...causes, ...own] };
}

/** The siblings' declarations, for a package that a bundler's plugin builds. */
export interface SiblingTypes {
  unwritten: Unwritten;
  /** Why the package cannot have the types of the packages that it imports. */
  errorsFor(specifiers: string[]): Diagnostic[];
}

export async function siblingTypesFor(cwd: string): Promise<SiblingTypes | undefined> {
  const built = await buildFor(cwd, (member) => ({ result: skipped(member) }));
  if (!built) return undefined;
  const { packed, results } = built;
  const sound = results.filter(({ result }) => result.ok && result.files.length > 0);
  const files = sound.flatMap(({ member, result }) =>
    result.files.map(({ path, text }) => [realPath(joinPath(member.folder, path)), text] as const),
  );
  const membersOf = (list: MemberResult[]): Member[] => list.map(({ member }) => member);
  return {
    unwritten: { files: new Map(files), links: linksTo(membersOf(sound), membersOf(results)) },
    errorsFor(specifiers) {
      const imported = new Set(specifiers.map((each) => packed.siblings.get(packageNameOf(each))));
      const failed = results.filter(({ member, result }) => !result.ok && imported.has(member.name));
      return failed.flatMap((each) => movedTo(cwd, each).result.diagnostics.filter(isError));
    },
  };
}

/** Builds the package in `cwd` by its plan, after the siblings that it needs. */
async function buildFor(
  cwd: string,
  planOf: (packed: Member) => Plan,
  onStage?: StageListener,
): Promise<{ packed: Member; results: MemberResult[] } | undefined> {
  const workspace = workspaceAbove(cwd);
  const packed = workspace?.members.find(({ folder }) => folder === cwd);
  if (!workspace || !packed?.needs.length) return undefined;
  const plans = new Map([[packed, planOf(packed)]]);
  // A Map's loop sees what is added to it.
  for (const { needs } of plans.keys())
    for (const member of workspace.members)
      if (needs.includes(member.name) && !plans.has(member)) plans.set(member, await planOfSibling(member, cwd));
  return { packed, results: await buildPlanned(workspace.root, cwd, plans, { onStage }) };
}

/** A fault in the list of packages is the package manager's to report. */
function workspaceAbove(cwd: string): Workspace | undefined {
  try {
    const root = outermostRoot(cwd);
    return root === undefined ? undefined : findWorkspace(root);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

async function planOfSibling(member: Member, cwd: string): Promise<Plan> {
  const { settings, result } = await loadMember(member, ONLY_FOR_TYPES, cwd);
  if (!isReadable(member)) return { result };
  const manifest = new Manifest(member.folder, cwd);
  const named = typesPointers(manifest).flatMap(({ path }) => (path.includes("*") ? [] : path));
  const isOthers = (path: string): boolean => manifest.hasFile(path) && !isGenerated(manifest.absolute(path));
  if (named.length > 0 && named.every(isOthers)) return { result: skipped(member) };
  if (settings) return { settings: { ...settings, compare: undefined } };
  const missing = named.find((path) => !manifest.hasFile(path));
  if (!missing) return { result: skipped(member) };
  const unbuilt: Diagnostic = { code: "unbuilt-sibling", ...packageCodes["unbuilt-sibling"](member.name, missing) };
  return { result: result?.ok === false ? result : failure(unbuilt) };
}

const isReadable = ({ folder }: Member): boolean => !new Packages().around(folder)?.fault;
