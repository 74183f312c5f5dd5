import { constants } from "node:os";
import { buildWith } from "../build.js";
import { UsageError } from "../config/options.js";
import { resolveOptions } from "../config/resolve.js";
import { VERSION } from "../version.js";
import { parseCommand } from "./arguments.js";
import { helpText } from "./flags.js";
import { print, report } from "./report.js";
import { printable } from "./terminal.js";
import { Timings } from "./timings.js";

/** Runs the command, and returns its exit status. */
export async function main(args: string[]): Promise<number> {
  // Through `process.exit`, whose listeners stop the compiler.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  try {
    const { action, options, reporting } = parseCommand(args);
    if (action !== "build") {
      print(process.stdout, [action === "help" ? helpText() : VERSION]);
      return 0;
    }
    const timings = new Timings("start", 0);
    const result = await buildWith(resolveOptions(options), (stage) => timings.start(stage));
    report(result, reporting);
    if (reporting.timings) print(process.stderr, timings.lines());
    return result.ok ? 0 : 1;
  } catch (error) {
    if (error instanceof UsageError) {
      print(process.stderr, [`doclet-dts: ${printable(error.message)}`, "Run doclet-dts --help for the flags."]);
      return 2;
    }
    const { message, stack } = error as Error;
    print(process.stderr, [
      `doclet-dts: internal error: ${printable(message)}`,
      args.includes("--debug") ? String(stack) : "Run again with --debug for the stack.",
    ]);
    return 1;
  }
}
