import { readFileSync, realpathSync } from "node:fs";
import { structuredPatch } from "diff";
import { NoSourcesError } from "../config/package-settings.js";
import { planInit, type Setup } from "../init/index.js";
import { UsageError } from "../model/options.js";
import { replaceFiles } from "../output/write.js";
import { absolute } from "../project/paths.js";
import { causeOf } from "../project/system-error.js";
import type { Command } from "./arguments.js";
import { coloursFor, diffLines, print, printable } from "./terminal.js";

export async function runInit(command: Command): Promise<number> {
  const { options, reporting } = command;
  if (!options.workspaces) return initPackage(command);
  const { findWorkspace } = await import("../workspaces/index.js");
  let status = 0;
  for (const { name, folder } of findWorkspace(absolute(options.cwd ?? ".")).members) {
    if (!reporting.quiet) print(process.stdout, [`${printable(name)}:`]);
    try {
      status = Math.max(
        status,
        await initPackage({ ...command, options: { ...options, cwd: folder, workspaces: undefined } }),
      );
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      print(process.stderr, [printable(`${name} is left as it is. ${error.message}`)]);
      // Not every package of a workspace is a JavaScript library.
      if (!(error instanceof NoSourcesError)) status = 2;
    }
  }
  return status;
}

async function initPackage({ options, dryRun, reporting }: Command): Promise<number> {
  const setup = await planInit(options);
  const { path, before, after, bytes, notes } = setup;
  const isChanged = before !== after;
  if (isChanged && !dryRun) {
    const failure = replaceFiles([{ path: absolute(realpathSync(path)), text: bytes, before: readFileSync(path) }]);
    if (failure) {
      print(process.stderr, [`doclet-dts: package.json cannot be written: ${printable(causeOf(failure.error))}.`]);
      return 1;
    }
  }
  if (reporting.quiet) return 0;
  const colours = coloursFor(process.stdout);
  print(process.stdout, [
    isChanged ? `${dryRun ? "Would change" : "Changed"} package.json:` : "package.json is set up; nothing was changed.",
    ...diffLines(changedLines(before, after), colours),
    ...notes.map((note) => `${colours.yellow("note:")} ${printable(note)}`),
    `${colours.bold("Next:")} ${printable(nextStep(setup, isChanged && dryRun))}`,
  ]);
  return 0;
}

function nextStep({ notes, hasWorkLeft, command }: Setup, isPending: boolean): string {
  if (isPending) return "run it again without --dry-run.";
  if (!hasWorkLeft) return `run "${command}" to see your types. Packing and publishing build them too.`;
  return `act on the ${notes.length === 1 ? "note" : "notes"} above, or types may not ship. Then run "${command}".`;
}

function changedLines(...texts: [string, string]): string[] {
  const [before, after] = texts.map((text) => `${text.replace(/\r\n?/g, "\n").replaceAll("\t", "  ").trim()}\n`);
  const { hunks } = structuredPatch("", "", before!, after!, "", "", { context: 1 });
  return hunks.flatMap((hunk) => [`@@ line ${hunk.newStart} @@`, ...hunk.lines]);
}
