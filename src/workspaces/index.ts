// `workspaces`: builds every package of a workspace, in one process and with one compiler.
import { posix } from "node:path";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Concluded, StageListener } from "../model/generated.js";
import type { BuildOptions } from "../model/options.js";
import { absolute } from "../project/paths.js";
import { letSignalsThrough } from "../session.js";
import { findWorkspace, inOrder, type Member } from "./find.js";
import { GroupBuilder } from "./group.js";
import { loadMember, type MemberResult, movedTo, type Plan } from "./member.js";
import { sharedOptions } from "./options.js";

export { findWorkspace, type Member } from "./find.js";
export type { MemberResult } from "./member.js";

export interface MemberListeners {
  onResult?(built: MemberResult): void;
  onStage?: StageListener;
}

export async function buildMembers(given: BuildOptions, listeners: MemberListeners = {}): Promise<MemberResult[]> {
  const cwd = absolute(given.cwd ?? ".");
  const options = await sharedOptions(given);
  const { root, members } = findWorkspace(cwd);
  const plans = new Map<Member, Plan>();
  for (const member of members) plans.set(member, await loadMember(member, options, cwd));
  const onResult = (built: MemberResult): void => listeners.onResult?.(movedTo(cwd, built));
  const results = await buildPlanned(root, cwd, plans, { ...listeners, onResult });
  return results.map((built) => movedTo(cwd, built));
}

/** The paths in each result start from its own package. */
export async function buildPlanned(
  root: string,
  cwd: string,
  plans: Map<Member, Plan>,
  listeners: MemberListeners,
): Promise<MemberResult[]> {
  const builder = new GroupBuilder(root, cwd, plans, listeners.onStage);
  const results: MemberResult[] = [];
  try {
    for (let groups = groupsOf([...plans.keys()]); groups.length > 0;) {
      const built = await builder.build(groups[0]!);
      groups = built ? groups.slice(1) : groupsOf(groups.flat());
      if (built && built.length > 1) noteCycle(built);
      for (const each of built ?? []) {
        results.push(each);
        listeners.onResult?.(each);
      }
      await letSignalsThrough();
    }
  } finally {
    await builder.close();
  }
  return results;
}

/** In the order of building. A group is one package, or all those of a cycle. */
function groupsOf(all: Member[]): Member[][] {
  const { members, cycles } = inOrder(all);
  return [...new Set(members.map((member) => cycles.find((cycle) => cycle.includes(member)) ?? [member]))];
}

function noteCycle(cycle: MemberResult[]): void {
  const names = cycle.map(({ member }) => member.name).join(", ");
  cycle[0]!.result.diagnostics.unshift({ code: "workspace-cycle", ...packageCodes["workspace-cycle"](names) });
}

/** The packages' results as one. */
export function merged(members: MemberResult[], cwd: string): Concluded {
  const results = members.map(({ result }) => result);
  const sum = (count: (result: Concluded) => number | undefined): number =>
    results.reduce((total, each) => total + (count(each) ?? 0), 0);
  const [typed, total] = [sum(({ coverage }) => coverage.typed), sum(({ coverage }) => coverage.total)];
  const codes = new Set(results.flatMap(({ repairs }) => Object.keys(repairs)));
  return {
    ok: results.every(({ ok }) => ok),
    files: results.flatMap(({ files }) => files),
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
    coverage: {
      percent: total ? Math.floor((1000 * typed) / total) / 10 : 100,
      typed,
      total,
      untyped: results.flatMap(({ coverage }) => coverage.untyped),
    },
    repairs: Object.fromEntries([...codes].map((code) => [code, sum(({ repairs }) => repairs[code])])),
    ...(results.some(({ fixes }) => fixes) && { fixes: results.flatMap(({ fixes = [] }) => fixes) }),
    workspaces: members.map(({ member, result }) => ({
      name: member.name,
      path: posix.relative(cwd, member.folder) || ".",
      ok: result.ok,
    })),
  };
}
