// `workspaces`: builds every package of a workspace, in one process and with one compiler.
import { posix } from "node:path";
import { nativeCompiler, type NativeCompiler } from "../compiler/index.js";
import { loadRequest, settingsFor } from "../config/load.js";
import { crashDiagnostic } from "../diagnostics/crash.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Concluded } from "../model/generated.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { failure } from "../output/conclude.js";
import { entriesOf } from "../package/entries.js";
import { Manifest } from "../package/manifest.js";
import { absolute, joinPath } from "../project/paths.js";
import { buildOnce } from "../session.js";
import { findWorkspace, type Member } from "./find.js";
import { sharedOptions } from "./options.js";

export { findWorkspace, type Member } from "./find.js";

/** What came of one package. Its paths start from the folder that the command runs in. */
export interface MemberResult {
  member: Member;
  /** Absent if it has nothing to build, or its config is wrong. */
  settings?: Settings;
  result: Concluded;
}

export async function buildMembers(
  given: BuildOptions,
  onResult?: (built: MemberResult) => void,
): Promise<MemberResult[]> {
  const cwd = absolute(given.cwd ?? ".");
  const options = await sharedOptions(given);
  const { root, members, cycles } = findWorkspace(cwd);
  const compiler = nativeCompiler(root);
  const results: MemberResult[] = [];
  try {
    for (const member of members) {
      const cycle = cycles.find((each) => each.includes(member));
      // A first, quiet pass gives each package of a cycle some types of the others.
      const mayWrite = options.write !== false && !options.check && !options.dryRun;
      for (const each of cycle?.[0] === member && mayWrite ? cycle : [])
        await buildMember(each, { ...options, strict: false, fix: false, minCoverage: 0 }, cwd);
      const built = await buildMember(member, options, cwd, cycle ? undefined : compiler);
      if (cycle?.[0] === member)
        built.result.diagnostics.unshift(note("workspace-cycle", cycle.map(({ name }) => name).join(", ")));
      results.push(built);
      onResult?.(built);
    }
  } finally {
    await compiler.close();
  }
  return results;
}

async function buildMember(
  member: Member,
  options: BuildOptions,
  cwd: string,
  compiler?: NativeCompiler,
): Promise<MemberResult> {
  try {
    const request = await loadRequest({ ...options, cwd: member.folder, workspaces: false });
    if (!request.configFile && !request.options.inputs && !hasJavaScriptEntry(member))
      return { member, result: { ...failure(note("workspace-skipped", member.name)), ok: true } };
    const settings = await settingsFor(request);
    return { member, settings, result: movedTo(cwd, member, await buildOnce(settings, undefined, compiler)) };
  } catch (error) {
    if (!(error instanceof UsageError)) return { member, result: failure(crashDiagnostic(error, cwd)) };
    return {
      member,
      result: failure({
        code: "invalid-config",
        ...packageCodes["invalid-config"](`${member.name}: ${error.message}`),
      }),
    };
  }
}

/** A package that is written in TypeScript, or an application, has none. */
function hasJavaScriptEntry({ folder }: Member): boolean {
  const manifest = new Manifest(folder, folder);
  return entriesOf(manifest).some(({ source }) => source);
}

function note(code: "workspace-cycle" | "workspace-skipped", names: string): Diagnostic {
  return { code, ...packageCodes[code](names) };
}

function movedTo(cwd: string, { name, folder }: Member, result: Concluded): Concluded {
  const moved = (path: string): string => posix.relative(cwd, joinPath(folder, path));
  const { files, diagnostics, coverage, fixes } = result;
  return {
    ...result,
    files: files.map((file) => ({ ...file, path: moved(file.path) })),
    // Without a place, only its words can tell which package it is about.
    diagnostics: diagnostics.map((each) =>
      each.file ? { ...each, file: moved(each.file) } : { ...each, message: `${name}: ${each.message}` },
    ),
    coverage: { ...coverage, untyped: coverage.untyped.map((each) => ({ ...each, file: moved(each.file) })) },
    fixes: fixes?.map((each) => ({ ...each, path: moved(each.path) })),
  };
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
