import type { BuildResult, Diagnostic } from "../index.js";
import type { Reporting } from "./arguments.js";
import { coloursFor, printable } from "./terminal.js";
import { coverageLines, diagnosticLines, summaryLine } from "./text-report.js";

export function report(result: BuildResult, { format, quiet, coverage }: Reporting): void {
  // Under --strict a warning is why the run failed, so it is not kept quiet.
  const failsByWarnings = !result.ok && !result.diagnostics.some(({ severity }) => severity === "error");
  const diagnostics = result.diagnostics.filter(({ severity }) => !quiet || severity === "error" || failsByWarnings);
  if (format === "json") {
    const { untyped, ...figures } = result.coverage;
    const files = result.files.map(({ path }) => path);
    print(process.stdout, [
      JSON.stringify(
        {
          ok: result.ok,
          diagnostics,
          files,
          coverage: coverage ? { ...figures, untyped } : figures,
          repairs: result.repairs,
        },
        undefined,
        2,
      ),
    ]);
    return;
  }
  if (format === "github") print(process.stdout, diagnostics.map(annotation));
  else print(process.stderr, diagnosticLines(diagnostics, coloursFor(process.stderr)));
  print(process.stdout, [...(coverage ? coverageLines(result) : []), ...(quiet ? [] : [summaryLine(result)])]);
}

export function print(stream: NodeJS.WriteStream, lines: string[]): void {
  if (lines.length) stream.write(`${lines.join("\n")}\n`);
}

/** A GitHub Actions workflow command. */
function annotation({ severity, code, file, line, column, message, fix }: Diagnostic): string {
  const data = (text: string): string => text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A");
  const property = (text: string): string => data(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
  const place = file === undefined ? "" : `file=${printable(property(file))},line=${line},col=${column},`;
  return `::${severity === "note" ? "notice" : severity} ${place}title=${property(code)}::${printable(data(fix ? `${message}\n${fix}` : message))}`;
}
