import { posix } from "node:path";
import { structuredPatch } from "diff";
import { type Adoption, planAdoption } from "../adopt/index.js";
import { loadRequest, type Request, settingsFor } from "../config/load.js";
import { findOldDeclarations } from "../config/old-declarations.js";
import { NoSourcesError } from "../config/package-settings.js";
import { isError } from "../diagnostics/judge.js";
import { UsageError } from "../model/options.js";
import type { Settings } from "../model/settings.js";
import { type Replacement, replaceFiles } from "../output/write.js";
import { realPath, statOf } from "../project/disk.js";
import { encodingOf, readBytes, toText } from "../project/read-text.js";
import { causeOf } from "../project/system-error.js";
import type { Command } from "./arguments.js";
import { holdSignalsDuring } from "./signals.js";
import { coloursFor, counted, diffLines, print, printable } from "./terminal.js";
import { diagnosticLines, placeOf } from "./text-report.js";

export async function runAdopt({ options, jsdoc, reporting, dryRun }: Command): Promise<number> {
  const [given, ...inputs] = options.inputs ?? [];
  if (given === undefined)
    throw new UsageError('adopt needs the old declarations, as in "doclet-dts adopt @types/name".');
  const request = await loadRequest({ ...options, inputs, dryRun: undefined }, jsdoc);
  if (request.options.workspaces) throw new UsageError("adopt takes one package. Run it in that package's folder.");
  const old = findOldDeclarations(given, [request.options.cwd, request.home], "adopt");
  const settings = await settingsOf({ ...request, options: { ...request.options, compare: undefined } }, given);
  const adoption = await planAdoption(settings, old);
  const report = (): void =>
    print(process.stderr, diagnosticLines(adoption.diagnostics, settings, coloursFor(process.stderr)));
  if (adoption.diagnostics.some(isError)) {
    report();
    print(process.stderr, ["Nothing was written."]);
    return 1;
  }

  const changes = [...adoption.texts].map(([path, text]) => changeOf(path, text, settings));
  holdSignalsDuring("write");
  const failure = dryRun ? undefined : replaceFiles(changes);
  if (failure) {
    const name = posix.relative(settings.cwd, failure.path);
    print(process.stderr, [
      printable(`doclet-dts: ${name} cannot be written: ${causeOf(failure.error)}. Nothing was changed.`),
    ]);
    return 1;
  }
  if (reporting.quiet) return 0;
  if (!dryRun) report();
  print(process.stdout, [
    ...changes.flatMap((each) => changeLines(each, settings, dryRun)),
    ...closingLines(adoption, settings, dryRun),
  ]);
  return 0;
}

/** An entry that seems built and yet stands among the sources has no other source for its override to stand beside. */
async function settingsOf(request: Request, old: string): Promise<Settings> {
  try {
    return await settingsFor(request);
  } catch (error) {
    if (!(error instanceof NoSourcesError)) throw error;
    if (!error.sourcesOfEntry)
      throw new UsageError(`${error.message} To adopt, name them last: "doclet-dts adopt ${old} FOLDER".`);
    return settingsFor({ ...request, options: { ...request.options, inputs: [error.sourcesOfEntry] } });
  }
}

/** A file of the author's keeps its byte-order mark and its line ends. One in another encoding is not touched. */
function changeOf(path: string, text: string, { cwd, encoding }: Settings): Replacement {
  const before = statOf(path) ? readBytes(path) : undefined;
  const raw = before?.toString() ?? "";
  const isUtf8 = before ? Buffer.from(raw).equals(before) && encodingOf(before) === "utf-8" : true;
  if (!isUtf8) throw new UsageError(`adopt writes UTF-8, and ${posix.relative(cwd, path)} is not. Save it as UTF-8.`);
  // The mark has the build read it as UTF-8, whatever the sources are in.
  const needsMark = raw.startsWith("\ufeff") || (encoding !== "utf-8" && Buffer.byteLength(text) > text.length);
  const lines = raw.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
  return { path: realPath(path), text: (needsMark ? "\ufeff" : "") + lines, before };
}

function changeLines({ path, text, before }: Replacement, { cwd }: Settings, dryRun: boolean): string[] {
  const [was, is] = [before ?? "", text].map((each) => toText(Buffer.from(each))) as [string, string];
  const lines = structuredPatch("", "", was, is, "", "", { context: 1 }).hunks.flatMap((hunk) => [
    `@@ line ${hunk.newStart} @@`,
    ...hunk.lines,
  ]);
  const name = printable(posix.relative(cwd, path));
  if (dryRun) return [`Would ${before ? "change" : "write"} ${name}:`, ...diffLines(lines, coloursFor(process.stdout))];
  const added = counted(lines.filter((line) => line.startsWith("+")).length, "line");
  return [before ? `Added ${added} to ${name}.` : `Wrote ${name}, ${added}.`];
}

function closingLines({ texts, refused, twins }: Adoption, { cwd }: Settings, dryRun: boolean): string[] {
  const { bold, yellow } = coloursFor(process.stdout);
  const done = dryRun
    ? "Nothing was written."
    : `${bold("Next:")} remove the old declarations, and run "npx doclet-dts init". Every build reads the overrides.`;
  return [
    ...refused.map(
      (each) => `${placeOf(each)}: ${yellow("not adopted")}: ${printable(`"${each.name}", since ${each.reason}.`)}`,
    ),
    ...twins.map(
      (file) =>
        `${yellow("note:")} ${printable(`Delete ${posix.relative(cwd, file)}. Until then it takes the place of its source.`)}`,
    ),
    texts.size > 0 ? done : "There is nothing to adopt; no file was changed.",
  ];
}
