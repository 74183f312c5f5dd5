import { startWatching } from "../watch/index.js";
import type { Command } from "./arguments.js";
import { Progress } from "./progress.js";
import { printStack, report } from "./report.js";
import { print } from "./terminal.js";
import { Timings } from "./timings.js";

/** The watcher keeps the process alive until a signal ends it. */
export async function runWatch({ options, jsdoc, reporting }: Command): Promise<number> {
  let timings: Timings;
  let progress: Progress;
  await startWatching(
    options,
    {
      onStart() {
        timings = new Timings("config");
        progress = new Progress(reporting);
      },
      onStage(stage) {
        timings.start(stage);
        progress.show(stage);
      },
      onEnd: () => progress.stop(),
      onBuild(result, settings, crash) {
        report(result, settings, reporting);
        if (crash && reporting.debug) printStack(crash);
        if (reporting.timings) print(process.stderr, timings.lines());
        if (!reporting.quiet && reporting.format === "text")
          print(process.stdout, [`[${new Date().toTimeString().slice(0, 8)}] Watching for changes.`]);
      },
    },
    jsdoc,
  );
  return 0;
}
