// The last step of a build: compares its files with the disk, then writes what differs, or under `check` reports it.
import { rmSync } from "node:fs";
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import { problem } from "../diagnostics/catalogue.js";
import type { Diagnostic, OutputFile } from "../model/result.js";
import type { Problem } from "../model/source.js";
import { realPath } from "../project/disk.js";
import { declarationName, isInside, outputPath } from "../project/paths.js";
import { toText } from "../project/read-text.js";
import { causeOf } from "../project/system-error.js";
import { findLeftovers } from "./leftovers.js";
import { bytesAt, isLink, isMap, isOurs } from "./ownership.js";
import { shortDiff } from "./short-diff.js";
import { type Change, removeAbandonedTemporaries, removeEmptyFolders, replaceFiles } from "./write.js";

/** Puts the files, whose paths are absolute, on the disk. Under `check` it only compares. */
export function deliver(
  files: OutputFile[],
  sources: string[],
  settings: Settings,
): { diagnostics: Diagnostic[]; written: number } {
  const writer = new OutputWriter(settings);
  const inPlace = sourcesInPlace(sources, settings);
  const changes = writer.compare(files.filter(({ path }) => !inPlace.has(path.replace(/\.map$/, ""))));
  const paths = new Set(files.map(({ path }) => path));
  if (settings.check) {
    writer.reportDifferences(changes, findLeftovers(paths, settings));
  } else if (writer.mayWrite(changes) && writer.write(changes)) {
    removeAbandonedTemporaries(new Set(files.map(({ path }) => posix.dirname(path))));
    writer.remove(findLeftovers(paths, settings));
  }
  return { diagnostics: writer.diagnostics, written: changes.filter(({ path }) => !isMap(path)).length };
}

/** The hand-written declarations that already lie where their copies would go. Not even `force` touches them. */
function sourcesInPlace(sources: string[], { rootDir, outDir, outFile, outputs }: Settings): Set<string> {
  if (outFile) return new Set();
  const ofTwin = new Map(Object.entries(outputs).map(([file, output]) => [declarationName(file), output]));
  const handwritten = sources.filter((file) => declarationName(file) === file);
  const copies = handwritten.map((file) => ofTwin.get(file) ?? outputPath(file, rootDir, outDir));
  return new Set(copies.filter((copy, index) => realPath(copy) === realPath(handwritten[index]!)));
}

class OutputWriter {
  readonly diagnostics: Diagnostic[] = [];

  constructor(readonly settings: Settings) {}

  compare(files: OutputFile[]): Change[] {
    return files.flatMap(({ path, text }) => {
      try {
        const before = bytesAt(path);
        // Git may have given the file other line ends.
        return before && toText(before) === text ? [] : [{ path, text, before }];
      } catch (error) {
        this.#report(problem("unwritable-output", undefined, this.#shown(path), causeOf(error)));
        return [];
      }
    });
  }

  reportDifferences(changes: Change[], leftovers: string[]): void {
    for (const { path, text, before } of changes) {
      const file = this.#shown(path);
      if (!before) this.#report(problem("missing-output", undefined, file));
      else if (!this.#mayReplace(path, before)) this.#report(problem("foreign-file", undefined, file));
      else if (isMap(path)) this.#report(problem("stale-output", undefined, file));
      else
        this.#report(problem("stale-output", undefined, file), {
          file,
          column: 1,
          ...shortDiff(toText(before), String(text)),
        });
    }
    for (const path of leftovers.toReversed()) this.#report(problem("leftover-output", undefined, this.#shown(path)));
  }

  mayWrite(changes: Change[]): boolean {
    const { outDir, outputs } = this.settings;
    const allowed = [outDir, ...Object.values(outputs).map((path) => posix.dirname(path))].map(realPath);
    const folders = new Set(changes.map(({ path }) => posix.dirname(path)));
    const outside = [...folders].filter((folder) => !allowed.some((each) => isInside(realPath(folder), each)));
    for (const { path, before } of changes) {
      if (outside.includes(posix.dirname(path)))
        this.#report(problem("outside-output", undefined, this.#shown(path), this.#shown(outDir)));
      else if (before ? !this.#mayReplace(path, before) : isLink(path) && !this.settings.force)
        this.#report(problem("foreign-file", undefined, this.#shown(path)));
    }
    return this.diagnostics.length === 0;
  }

  #mayReplace(path: string, before: Buffer): boolean {
    const { outFile, force, jsdocConfig } = this.settings;
    // A JSDoc config's output file is replaced, as JSDoc would replace it.
    return force || Boolean(jsdocConfig && outFile) || isOurs(path, before);
  }

  write(changes: Change[]): boolean {
    const failure = replaceFiles(changes);
    if (failure)
      this.#report(problem("unwritable-output", undefined, this.#shown(failure.path), causeOf(failure.error)));
    return !failure;
  }

  remove(leftovers: string[]): void {
    for (const path of leftovers) {
      try {
        rmSync(path, { force: true });
        removeEmptyFolders(posix.dirname(path), this.settings.outDir);
      } catch (error) {
        this.#report(problem("undeletable-output", undefined, this.#shown(path), causeOf(error)));
      }
    }
  }

  #shown(path: string): string {
    return posix.relative(this.settings.cwd, path) || ".";
  }

  #report({ code, severity, message, fix }: Problem, details?: Partial<Diagnostic>): void {
    this.diagnostics.push({ code, severity, ...details, message, fix });
  }
}
