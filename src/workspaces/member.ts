// One package of a workspace: its settings, and its result.
import { posix } from "node:path";
import { loadRequest, settingsFor } from "../config/load.js";
import { crashDiagnostic } from "../diagnostics/crash.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Concluded } from "../model/generated.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import type { Settings } from "../model/settings.js";
import { failure } from "../output/conclude.js";
import { entriesOf } from "../package/entries.js";
import { Manifest } from "../package/manifest.js";
import type { Observations } from "../project/observations.js";
import { joinPath } from "../project/paths.js";
import type { Member } from "./find.js";

/** What came of one package. */
export interface MemberResult {
  member: Member;
  /** Absent if it has nothing to build, or its config is wrong. */
  settings?: Settings;
  /** What its build has learnt of the disk. */
  observed?: Observations;
  result: Concluded;
}

/** What to build. A package that is skipped, or cannot be built, has its `result` already. */
export interface Plan {
  settings?: Settings;
  result?: Concluded;
}

export async function loadMember(member: Member, options: BuildOptions, cwd: string): Promise<Plan> {
  try {
    const request = await loadRequest({ ...options, cwd: member.folder, workspaces: false });
    if (request.configFile || request.options.inputs || (await hasJavaScriptEntry(member)))
      return { settings: await settingsFor(request) };
    return { result: skipped(member) };
  } catch (error) {
    return { result: failureFor(error, member, cwd) };
  }
}

export function skipped({ name }: Member): Concluded {
  return { ...failure({ code: "workspace-skipped", ...packageCodes["workspace-skipped"](name) }), ok: true };
}

export function failureFor(error: unknown, { name }: Member, cwd: string): Concluded {
  if (!(error instanceof UsageError)) return failure(crashDiagnostic(error, cwd));
  return failure({ code: "invalid-config", ...packageCodes["invalid-config"](`${name}: ${error.message}`) });
}

/** A package that is written in TypeScript, or an application, has none. */
async function hasJavaScriptEntry({ folder }: Member): Promise<boolean> {
  const manifest = new Manifest(folder, folder);
  return (await entriesOf(manifest)).some(({ source }) => source);
}

/** The result with its paths from the folder that the command runs in. */
export function movedTo(cwd: string, { member, settings, observed, result }: MemberResult): MemberResult {
  if (!settings) return { member, result };
  const moved = (path: string): string => posix.relative(cwd, joinPath(member.folder, path));
  const { files, diagnostics, coverage, fixes } = result;
  // Without a place, only its words can tell which package a diagnostic is about.
  const named = (message: string, code: string): string =>
    code === "workspace-cycle" ? message : `${member.name}: ${message}`;
  const whole = {
    ...result,
    files: files.map((file) => ({ ...file, path: moved(file.path) })),
    diagnostics: diagnostics.map((each) =>
      each.file ? { ...each, file: moved(each.file) } : { ...each, message: named(each.message, each.code) },
    ),
    coverage: { ...coverage, untyped: coverage.untyped.map((each) => ({ ...each, file: moved(each.file) })) },
    fixes: fixes?.map((each) => ({ ...each, path: moved(each.path) })),
  };
  return { member, settings, observed, result: whole };
}
