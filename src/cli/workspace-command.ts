// The command under `--workspaces`. People get a report for each package, and programs one for all.
import type { BuildOptions } from "../model/options.js";
import { buildMembers, type MemberResult, merged } from "../workspaces/index.js";
import { watchMembers } from "../workspaces/watch.js";
import type { Reporting } from "./arguments.js";
import { report } from "./report.js";
import { holdSignalsDuring, releaseSignals } from "./signals.js";
import { counted, print, printable } from "./terminal.js";
import { watchingLine } from "./text-report.js";
import { sinceStart } from "./timings.js";

export async function buildWorkspace(options: BuildOptions, reporting: Reporting): Promise<number> {
  const isJson = reporting.format === "json";
  let started = 0;
  const all = await buildMembers(options, {
    onResult(built) {
      if (!isJson) reportMember(built, options.cwd!, reporting, started);
      started = sinceStart();
    },
    onStage: holdSignalsDuring,
  });
  const whole = merged(all, options.cwd!);
  const failed = all.filter(({ result }) => !result.ok).map(({ member }) => member.name);
  if (isJson) report(whole, { cwd: options.cwd! }, reporting);
  else if (failed.length > 0)
    print(process.stderr, [
      printable(`${failed.length} of ${counted(all.length, "package")} failed: ${failed.join(", ")}.`),
    ]);
  return whole.ok ? 0 : 1;
}

export async function watchWorkspace(options: BuildOptions, reporting: Reporting): Promise<number> {
  await watchMembers(options, {
    onRound(all, changed) {
      if (reporting.format === "json") return report(merged(all, options.cwd!), { cwd: options.cwd! }, reporting);
      for (const built of changed) reportMember(built, options.cwd!, reporting);
      if (!reporting.quiet && reporting.format === "text") print(process.stdout, [watchingLine()]);
    },
    onStart: releaseSignals,
    onStage: holdSignalsDuring,
    onFault: (result) => report(result, { cwd: options.cwd! }, { ...reporting, hasSummary: false }),
  });
  return 0;
}

function reportMember(
  { member, settings, result }: MemberResult,
  cwd: string,
  reporting: Reporting,
  started?: number,
): void {
  const isSkipped = !settings && result.ok;
  report(
    result,
    { ...settings, cwd, started, label: isSkipped ? undefined : member.name },
    { ...reporting, hasSummary: !isSkipped },
  );
}
