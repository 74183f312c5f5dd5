import { isAbsolute, posix } from "node:path";
import type { Diagnostic } from "../model/result.js";
import { packageCodes } from "./package-codes.js";

/** A bug of ours. An error thrown by a stage carries the `file` that it was working on. */
export function crashDiagnostic(error: unknown, cwd: string): Diagnostic {
  const { file } = Object(error) as { file?: unknown };
  const shown = typeof file !== "string" ? undefined : isAbsolute(file) ? posix.relative(cwd, file) : file;
  const cause = error instanceof Error ? error.message : String(error);
  return { code: "internal-error", ...packageCodes["internal-error"](cause, shown) };
}
