import { posix } from "node:path";
import type { Concluded } from "../model/generated.js";
import type { BuildResult, Diagnostic } from "../model/result.js";
import { statOf } from "../project/disk.js";
import { absolute, foldersUpFrom, joinPath } from "../project/paths.js";
import type { Reporting } from "./arguments.js";
import { coverageLines } from "./coverage-report.js";
import { summaryLine } from "./summary.js";
import { coloursFor, print, printable, printableJson } from "./terminal.js";
import { diagnosticLines, type Reported } from "./text-report.js";

/** `isStdoutTaken` sends what is for people to standard error. */
export function report(result: Concluded, settings: Reported, reporting: Reporting, isStdoutTaken = false): void {
  const { format, quiet, coverage, isStream, isPacking } = reporting;
  const diagnostics = shownDiagnostics(result, quiet);
  if (format === "json") {
    const {
      ok,
      repairs,
      coverage: { untyped, ...figures },
    } = result;
    const files = result.files.map(({ path }) => path);
    const { examples, fixes, workspaces } = result;
    const whole = {
      ok,
      diagnostics,
      files,
      examples,
      fixes,
      workspaces,
      coverage: coverage ? { ...figures, untyped } : figures,
      repairs,
    };
    print(process.stdout, [printableJson(whole, isStream ? 0 : 2)]);
    return;
  }
  if (format === "github")
    print(
      process.stdout,
      diagnostics.map((each) => annotation(fromRepositoryRoot(each, settings.cwd))),
    );
  else print(process.stderr, diagnosticLines(diagnostics, settings, coloursFor(process.stderr)));
  // A prepack script shares npm's standard output, which scripts read for the tarball's name or as JSON.
  print(isStdoutTaken || isPacking ? process.stderr : process.stdout, [
    ...fixLines(result, settings, quiet),
    ...(coverage ? coverageLines(result.coverage) : []),
    ...(quiet || reporting.hasSummary === false ? [] : [summaryLine(result, settings)]),
  ]);
}

function fixLines({ fixes = [] }: BuildResult, { dryRun }: Reported, quiet: boolean): string[] {
  // A patch applies only with its tabs.
  const withTabs = (line: string): string => line.split("\t").map(printable).join("\t");
  if (dryRun) return fixes.flatMap(({ diff }) => diff.split("\n").slice(0, -1).map(withTabs));
  return quiet ? [] : fixes.map(({ path }) => `Corrected ${printable(path)}.`);
}

export function shownDiagnostics(
  { ok, diagnostics }: Pick<BuildResult, "ok" | "diagnostics">,
  quiet: boolean,
): Diagnostic[] {
  if (!quiet) return diagnostics;
  // Under --strict a warning is why the run failed, so it is not kept quiet.
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return ok || errors.length ? errors : diagnostics.filter(({ severity }) => severity === "warning");
}

export function reportCrash(diagnostic: Diagnostic, error: unknown, reporting?: Reporting): void {
  if (reporting?.format === "json") print(process.stdout, [printableJson({ ok: false, diagnostics: [diagnostic] }, 2)]);
  else if (reporting?.format === "github") print(process.stdout, [annotation(diagnostic)]);
  else print(process.stderr, diagnosticLines([diagnostic], { cwd: "." }, coloursFor(process.stderr)));
  if (reporting?.debug) printStack(error);
}

export function printStack(error: unknown): void {
  const { stack = String(error), cause } = Object(error) as Error;
  print(process.stderr, stack.split("\n").map(printable));
  if (cause instanceof Error && cause !== error) printStack(cause);
}

/** GitHub finds a file by its path from the repository's root. */
function fromRepositoryRoot(diagnostic: Diagnostic, cwd: string): Diagnostic {
  const checkout = process.env.GITHUB_WORKSPACE && absolute(process.env.GITHUB_WORKSPACE);
  const root = foldersUpFrom(cwd).find((folder) => folder === checkout || statOf(`${folder}/.git`));
  return root && diagnostic.file
    ? { ...diagnostic, file: posix.relative(root, joinPath(cwd, diagnostic.file)) }
    : diagnostic;
}

/** A GitHub Actions workflow command. */
function annotation({ severity, code, file, line, column, message, fix, diff }: Diagnostic): string {
  const data = (text: string): string => text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A");
  const property = (text: string): string => data(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
  const place = file === undefined ? "" : `file=${property(file)},line=${line},col=${column},`;
  const text = [message, diff, fix].filter(Boolean).join("\n");
  return printable(`::${severity === "note" ? "notice" : severity} ${place}title=${property(code)}::${data(text)}`);
}
