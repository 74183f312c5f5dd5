// What JSDoc's flags change in the command, for one build and under `--watch` alike.
import { loadRequest, type Request } from "../config/load.js";
import type { Concluded } from "../model/generated.js";
import { UsageError } from "../model/options.js";
import type { Command, Reporting } from "./arguments.js";
import { FLAGS } from "./flags.js";
import { report } from "./report.js";
import { print } from "./terminal.js";
import type { Reported } from "./text-report.js";

/** The change of mode is told first, since it may be why the request fails. */
export async function requestFor({ action, options, jsdoc, reporting }: Command): Promise<Request> {
  if (!jsdoc || action === "explain") return loadRequest(options, jsdoc);
  const [name] = Object.entries(jsdoc).find(([, value]) => value !== undefined)!;
  const subject = `-${FLAGS.get(name)!.short} is a flag of JSDoc's`;
  const isForPeople = !reporting.quiet && reporting.format === "text" && jsdoc.destination !== "console";
  if (!jsdoc.configure && isForPeople)
    print(process.stderr, [`${subject}, so this build finds its sources as JSDoc does, and bundles them by default.`]);
  const request = await loadRequest(options, jsdoc);
  if (request.jsdoc && request.options.workspaces)
    throw new UsageError(`${subject}, and does not go with --workspaces.`);
  return request;
}

/** Under `-d console`, the declarations take standard output, and the report goes to standard error. */
export function reportBuild(result: Concluded, settings: Reported, reporting: Reporting, request: Request): void {
  if (!request.jsdoc?.toConsole) return report(result, settings, reporting);
  if (result.ok) process.stdout.write(result.files.map(({ text }) => text).join(""));
  report(result, settings, { ...reporting, format: "text" }, true);
}
