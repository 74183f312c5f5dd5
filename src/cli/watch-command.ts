import { optionsForMembers } from "../config/load.js";
import { startWatching } from "../watch/index.js";
import type { Command } from "./arguments.js";
import { reportBuild, requestFor } from "./jsdoc-mode.js";
import { Progress } from "./progress.js";
import { printStack } from "./report.js";
import { holdSignalsDuring, releaseSignals } from "./signals.js";
import { print } from "./terminal.js";
import { watchingLine } from "./text-report.js";
import { Timings } from "./timings.js";

/** The watcher keeps the process alive until a signal ends it. */
export async function runWatch(command: Command): Promise<number> {
  const { options, jsdoc, reporting } = command;
  const request = await requestFor(command);
  const forMembers = optionsForMembers(options, request);
  if (forMembers) return (await import("./workspace-command.js")).watchWorkspace(forMembers, reporting);
  const forPeople = request.jsdoc?.toConsole ? process.stderr : process.stdout;
  let timings: Timings;
  let progress: Progress;
  await startWatching(
    options,
    request,
    {
      onStart() {
        releaseSignals();
        timings = new Timings("config");
        progress = new Progress(reporting);
      },
      onStage(stage, files) {
        timings.start(stage);
        progress.show(stage, files);
        holdSignalsDuring(stage);
      },
      onEnd: () => progress.stop(),
      onBuild(result, settings, crash) {
        reportBuild(result, { ...settings, started: timings?.started }, reporting, request);
        if (crash && reporting.debug) printStack(crash);
        if (reporting.timings) print(process.stderr, timings.lines());
        if (!reporting.quiet && reporting.format === "text") print(forPeople, [watchingLine()]);
      },
    },
    jsdoc,
  );
  return 0;
}
