import { causeOf } from "../project/system-error.js";
import { UsageError } from "../model/options.js";
import { crashDiagnostic } from "../diagnostics/crash.js";
import { absolute } from "../project/paths.js";
import { tuneRuntime } from "../startup/tuning.js";
import { type Command, parseCommand, subcommandOf } from "./arguments.js";
import { reportCrash } from "./report.js";
import { listenIfFirstProcess } from "./signals.js";
import { print, printable } from "./terminal.js";

/** Runs the command, and returns its exit status. Under `--watch` it returns after the first build. */
export async function main(args: string[]): Promise<number> {
  listenIfFirstProcess();
  process.stderr.on("error", () => {});
  process.stdout.on("error", failOnLostOutput);
  tuneRuntime();
  let command: Command | undefined;
  try {
    command = parseCommand(args);
    return await run(command);
  } catch (error) {
    if (error instanceof UsageError) {
      const help = ["doclet-dts", subcommandOf(args), "--help"].filter(Boolean).join(" ");
      print(process.stderr, [`doclet-dts: ${printable(error.message)}`, `Run "${help}" for examples and flags.`]);
      return 2;
    }
    reportCrash(crashDiagnostic(error, absolute(".")), error, command?.reporting);
    return 1;
  }
}

/** A reader such as `head` may go away before we are done. Any other failure to print has lost what the user wanted. */
function failOnLostOutput(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE" || error.code === "ERR_STREAM_DESTROYED") return;
  print(process.stderr, [`doclet-dts: standard output cannot be written: ${printable(causeOf(error))}.`]);
  // At the exit, since the command may still set a status of its own.
  process.once("exit", () => void (process.exitCode ||= 1));
}

async function run(command: Command): Promise<number> {
  switch (command.action) {
    case "help":
      print(process.stdout, [(await import("./help.js")).helpText(command.topic)]);
      return 0;
    case "version":
      print(process.stdout, [(await import("../version.js")).VERSION]);
      return 0;
    case "init":
      return (await import("./init-command.js")).runInit(command);
    case "adopt":
      return (await import("./adopt-command.js")).runAdopt(command);
    case "watch":
      return (await import("./watch-command.js")).runWatch(command);
    default:
      return (await import("./build-command.js")).runBuild(command);
  }
}
