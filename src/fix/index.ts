// `fix`: corrects the comments of the sources, all of them or none.
import { posix } from "node:path";
import { accessSync, constants, readFileSync } from "node:fs";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { problem } from "../diagnostics/catalogue.js";
import { causeOf } from "../project/system-error.js";
import type { CommentEdit } from "../model/generated.js";
import { append } from "../model/lists.js";
import type { BuildResult, Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { type Replacement, removeAbandonedTemporaries, replaceFiles } from "../output/write.js";
import { realPath, statOf } from "../project/disk.js";
import { toText } from "../project/read-text.js";
import { withEdits } from "./edit-bytes.js";

export interface Fixed {
  fixes: NonNullable<BuildResult["fixes"]>;
  diagnostics: Diagnostic[];
}

export function applyFixes(
  edits: CommentEdit[],
  sources: string[],
  { cwd, dryRun, ignore, encoding }: Settings,
): Fixed {
  if (!dryRun) removeAbandonedTemporaries(new Set(sources.map((file) => posix.dirname(realPath(file)))));
  const byFile = new Map<string, CommentEdit[]>();
  for (const edit of edits.filter(({ code }) => !ignore.includes(code))) append(byFile, edit.file, edit);
  const failed = (file: string, error: unknown): Fixed => {
    const { at: _at, ...diagnostic } = problem(
      "unwritable-source",
      undefined,
      posix.relative(cwd, file),
      causeOf(error),
    );
    return { fixes: [], diagnostics: [diagnostic] };
  };

  const changes: (Replacement & { shown: string; text: Buffer; before: Buffer })[] = [];
  for (const [file, own] of byFile) {
    try {
      const before = readFileSync(file);
      const text = withEdits(file, before, encoding, own);
      if (!text) continue;
      if (!dryRun) assertWritable(file);
      changes.push({ path: realPath(file), shown: posix.relative(cwd, file), before, text });
    } catch (error) {
      return failed(file, error);
    }
  }
  const failure = dryRun ? undefined : replaceFiles(changes);
  if (failure) return failed(failure.path, failure.error);
  const fixes = changes.map(({ shown, before, text }) => ({
    path: shown,
    diff: createTwoFilesPatch(
      `a/${shown}`,
      `b/${shown}`,
      toText(before, encoding),
      toText(text, encoding),
      undefined,
      undefined,
      {
        context: 1,
        headerOptions: FILE_HEADERS_ONLY,
      },
    ),
  }));
  return { fixes, diagnostics: [] };
}

/** A file is replaced by a rename, which its own permissions would not stop. */
function assertWritable(file: string): void {
  accessSync(file, constants.W_OK);
  if ((statOf(file)!.mode & 0o222) === 0) throw new Error("it is read-only");
}
