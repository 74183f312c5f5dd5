// The last step of a build: compares its files with the disk, then writes what differs, or under `check` reports it.
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import { problem } from "../diagnostics/catalogue.js";
import { isSound } from "../diagnostics/judge.js";
import { markLength, withoutMark } from "../model/mark.js";
import type { Diagnostic, OutputFile } from "../model/result.js";
import type { Problem } from "../model/source.js";
import { realPath, statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { declarationName, isInside, outputPath } from "../project/paths.js";
import { toText } from "../project/read-text.js";
import { causeOf } from "../project/system-error.js";
import { EarlierOutput } from "./earlier.js";
import { findLeftovers, namedByManifest } from "./leftovers.js";
import { bytesAt, isLink, isMap, isOurs, withoutMap } from "./ownership.js";
import { shortDiff } from "./short-diff.js";
import { type Replacement, removeAbandonedTemporaries, removeEmptyFolders, replaceFiles } from "./write.js";

/** Puts the files, whose paths are absolute, on the disk. Under `check` it only compares. */
export function deliver(
  files: OutputFile[],
  sources: string[],
  settings: Settings,
): { diagnostics: Diagnostic[]; written: number; isAllInPlace: boolean } {
  const earlier = new EarlierOutput(files, settings);
  const writer = new OutputWriter(settings, earlier, sources);
  const inPlace = sourcesInPlace(sources, settings);
  const wanted = files.filter(({ path }) => !inPlace.has(withoutMap(path)));
  const changes = writer.compare(wanted.map((file) => withSharedMark(file, earlier)));
  const leftovers = findLeftovers(earlier, files, sources);
  if (settings.check) {
    writer.reportDifferences(changes, leftovers);
  } else if (writer.mayWrite(changes, leftovers) && writer.write(changes, leftovers)) {
    removeAbandonedTemporaries(new Set(files.map(({ path }) => posix.dirname(path))));
    for (const path of leftovers) removeEmptyFolders(posix.dirname(path), settings.outDir);
  }
  const written = changes.filter(({ path }) => !isMap(path)).length;
  return { diagnostics: writer.diagnostics, written, isAllInPlace: wanted.length === 0 };
}

/** A file that this build only imports stays with the other build that wrote it, or each would rewrite its mark. */
function withSharedMark(file: OutputFile, earlier: EarlierOutput): OutputFile {
  const { origin, text = "" } = earlier.files.get(file.path) ?? {};
  const own = earlier.current.get(file.path);
  const isShared = origin && own?.isImported && own.source === origin.source && !earlier.isOwn(origin);
  return isShared ? { ...file, text: text.slice(0, markLength(text)) + withoutMark(file.text) } : file;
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
  #inputs?: Set<string>;

  constructor(
    readonly settings: Settings,
    readonly earlier: EarlierOutput,
    readonly sources: string[],
  ) {}

  compare(files: OutputFile[]): Replacement[] {
    return files.flatMap(({ path, text }) => {
      if (this.earlier.files.get(path)?.text === text) return [];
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

  reportDifferences(changes: Replacement[], leftovers: string[]): void {
    for (const { path, text, before } of changes) {
      const file = this.#shown(path);
      const obstacle = this.#obstacleTo(path, before);
      if (obstacle) this.#report(obstacle);
      else if (!before) this.#report(problem("missing-output", undefined, file));
      else if (isMap(path)) this.#report(problem("stale-output", undefined, file));
      // The same declarations under another mark are not out of date.
      else if (withoutMark(toText(before)) !== withoutMark(String(text)))
        this.#report(problem("stale-output", undefined, file), {
          file,
          column: 1,
          ...shortDiff(toText(before), String(text)),
        });
    }
    for (const path of leftovers.toReversed()) this.#report(problem("leftover-output", undefined, this.#shown(path)));
  }

  mayWrite(changes: Replacement[], leftovers: string[]): boolean {
    const { outDir, outputs } = this.settings;
    const allowed = [outDir, ...Object.values(outputs).map((path) => posix.dirname(path))].map(realPath);
    const folders = new Set(changes.map(({ path }) => posix.dirname(path)));
    const outside = [...folders].filter((folder) => !allowed.some((each) => isInside(realPath(folder), each)));
    for (const { path, before } of changes) {
      const obstacle = outside.includes(posix.dirname(path))
        ? problem("outside-output", undefined, this.#shown(path), this.#shown(outDir))
        : this.#obstacleTo(path, before);
      if (obstacle) this.#report(obstacle);
    }
    const isIgnored = this.settings.ignore.includes("unwritten-types");
    for (const path of isIgnored ? [] : namedByManifest(leftovers, this.settings))
      this.#report(problem("unwritten-types", undefined, this.#shown(path)));
    return isSound(this.diagnostics, this.settings);
  }

  /** Why the file that holds `before` must not be replaced. */
  #obstacleTo(path: string, before: Buffer | undefined): Problem | undefined {
    const { force, jsdocOutput, owner } = this.settings;
    const file = this.#shown(path);
    const isForeign = before ? !isOurs(path, before, owner) : isLink(path);
    if (isForeign && this.#isInput(path)) return problem("overwritten-input", undefined, file);
    if (force || withoutMap(path) === jsdocOutput) return undefined;
    if (isForeign) return problem("foreign-file", undefined, file);
    const rival = this.#rivalSource(path);
    return rival ? problem("taken-output", undefined, file, this.#shown(rival)) : undefined;
  }

  #isInput(path: string): boolean {
    const { inputs, configFile } = this.settings;
    // A declaration file among the inputs is no source if it is old output.
    const scripts = inputs.filter((file) => declarationName(file) !== file);
    this.#inputs ??= new Set([...this.sources, ...scripts, ...(configFile ? [configFile] : [])].map(realPath));
    return this.#inputs.has(realPath(path));
  }

  /** The other source that the file at this path declares, for another build or another package. */
  #rivalSource(path: string): string | undefined {
    const [old, own] = [this.earlier.files.get(path)?.origin, this.earlier.current.get(path)];
    if (!old || !own || old.source === own.source || !statOf(old.source)) return undefined;
    if (!this.earlier.isOwn(old)) return old.source;
    const packages = new Packages();
    return packages.around(old.input)?.folder === packages.around(own.input)?.folder ? undefined : old.source;
  }

  write(changes: Replacement[], leftovers: string[]): boolean {
    const failure = replaceFiles(changes, leftovers);
    if (!failure) return true;
    const code = leftovers.includes(failure.path) ? "undeletable-output" : "unwritable-output";
    this.#report(problem(code, undefined, this.#shown(failure.path), causeOf(failure.error)));
    return false;
  }

  #shown(path: string): string {
    return posix.relative(this.settings.cwd, path) || ".";
  }

  #report({ code, severity, message, fix }: Problem, details?: Partial<Diagnostic>): void {
    this.diagnostics.push({ code, severity, ...details, message, fix });
  }
}
