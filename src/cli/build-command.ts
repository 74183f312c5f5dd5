import type { JsdocFlags } from "../jsdoc/config/conf.js";
import { buildOnce } from "../session.js";
import { loadRequest, optionsForMembers, type Request, settingsFor } from "../config/load.js";
import type { Concluded, StageListener } from "../model/generated.js";
import { UsageError } from "../model/options.js";
import type { Settings } from "../model/settings.js";
import type { Command } from "./arguments.js";
import { FLAGS } from "./flags.js";
import { Progress } from "./progress.js";
import { report } from "./report.js";
import { holdSignalsDuring } from "./signals.js";
import { print } from "./terminal.js";
import { Timings } from "./timings.js";

export async function runBuild({ action, options, jsdoc, reporting }: Command): Promise<number> {
  const timings = new Timings("start", 0);
  timings.start("config");
  const request = await loadRequest(options, jsdoc);
  const forMembers = action === "build" && optionsForMembers(options, request);
  if (forMembers) return (await import("./workspace-command.js")).buildWorkspace(forMembers, reporting);
  const settings = await settingsFor(request).catch((error: unknown) => failWithAdvice(error, request));
  if (action === "explain" || request.jsdoc?.explains)
    return (await import("./explain-command.js")).runExplain(settings, reporting);
  if (reporting.isPacking) settings.isPacking = true;

  const progress = new Progress(reporting, 0);
  timings.start("cache");
  const result = await (settings.isPacking ? buildForPacking : buildOnce)(settings, (stage, files) => {
    timings.start(stage);
    progress.show(stage, files);
    holdSignalsDuring(stage);
  }).finally(() => progress.stop());

  const toConsole = request.jsdoc?.toConsole ?? false;
  if (toConsole && result.ok) process.stdout.write(result.files.map(({ text }) => text).join(""));
  const isForPeople = !reporting.quiet && reporting.format === "text" && !toConsole;
  if (jsdoc && !jsdoc.configure && isForPeople) print(process.stderr, [modeLine(jsdoc)]);
  report(result, { ...settings, started: 0 }, toConsole ? { ...reporting, format: "text" } : reporting, toConsole);
  if (reporting.timings) print(process.stderr, timings.lines());
  return result.ok ? 0 : 1;
}

/** A package whose entries are all built has no sources to find, and may have a plugin that does not need them named. */
async function failWithAdvice(error: unknown, { home, options }: Request): Promise<never> {
  const { NoSourcesError } = await import("../config/package-settings.js");
  if (!(error instanceof NoSourcesError)) throw error;
  const { Manifest } = await import("../package/manifest.js");
  const { pluginAdvice } = await import("../init/plugin-setup.js");
  const advice = pluginAdvice(new Manifest(home, options.cwd));
  throw advice ? new UsageError(advice) : error;
}

async function buildForPacking(settings: Settings, onStage: StageListener): Promise<Concluded> {
  const { buildWithSiblings } = await import("../workspaces/packing.js");
  return (await buildWithSiblings(settings, onStage)) ?? buildOnce(settings, onStage);
}

function modeLine(flags: JsdocFlags): string {
  const [name] = Object.entries(flags).find(([, value]) => value !== undefined)!;
  const flag = `-${FLAGS.get(name)!.short}`;
  return `${flag} is a flag of JSDoc's, so this build finds its sources as JSDoc does, and bundles them by default.`;
}
