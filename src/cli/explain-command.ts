import { isSound } from "../diagnostics/judge.js";
import type { Settings } from "../model/settings.js";
import { explainWith } from "../jsdoc/explain/index.js";
import type { Reporting } from "./arguments.js";
import { shownDiagnostics } from "./report.js";
import { coloursFor, print, printableJson } from "./terminal.js";
import { diagnosticLines } from "./text-report.js";

/** Standard output holds the doclets alone, whatever the format. */
export async function runExplain(settings: Settings, { quiet }: Reporting): Promise<number> {
  const { doclets, diagnostics } = await explainWith(settings);
  const ok = isSound(diagnostics, settings);
  print(process.stdout, [printableJson(doclets, 2)]);
  print(
    process.stderr,
    diagnosticLines(shownDiagnostics({ ok, diagnostics }, quiet), settings, coloursFor(process.stderr)),
  );
  return ok ? 0 : 1;
}
