import { buildOnce } from "../session.js";
import { optionsForMembers, type Request, settingsFor } from "../config/load.js";
import type { Concluded, StageListener } from "../model/generated.js";
import { UsageError } from "../model/options.js";
import type { Settings } from "../model/settings.js";
import type { Command } from "./arguments.js";
import { reportBuild, requestFor } from "./jsdoc-mode.js";
import { Progress } from "./progress.js";
import { holdSignalsDuring } from "./signals.js";
import { print } from "./terminal.js";
import { Timings } from "./timings.js";

export async function runBuild(command: Command): Promise<number> {
  const { action, options, reporting } = command;
  const timings = new Timings("start", 0);
  timings.start("config");
  const request = await requestFor(command);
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

  reportBuild(result, { ...settings, started: 0 }, reporting, request);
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
