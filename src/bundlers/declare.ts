// The declarations for one output of a bundler.
import { posix } from "node:path";
import { loadRequest, settingsFor } from "../config/load.js";
import { ownerOf } from "../config/owner.js";
import { problem } from "../diagnostics/catalogue.js";
import type { Generated } from "../model/generated.js";
import { isBindable } from "../model/names.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import type { Diagnostic, OutputFile } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { conclude } from "../output/conclude.js";
import { isForeign } from "../output/ownership.js";
import { isPacking } from "../package/lifecycle.js";
import { realPath } from "../project/disk.js";
import { type Observations, observing } from "../project/observations.js";
import { joinPath } from "../project/paths.js";
import { Session } from "../session.js";
import type { BundlerOutput } from "./api.js";
import { type Layout, layoutOf, skippedEntries } from "./chunks.js";
import { globalsHeldFor, noteGlobals } from "./globals.js";
import { Leftovers } from "./leftovers.js";
import { BundlerResolver } from "./resolver.js";
import type { AmongSiblings } from "./siblings.js";
import { pathsToWatch } from "./watched.js";

export interface Declared {
  /** Relative to the output's folder. */
  files: OutputFile[];
  watched: string[];
  warnings: string[];
  errors: string[];
}

/** Declares one output after another. Each reuses what it can of the last: another format, or an earlier build. */
export class Declarer {
  readonly #session = new Session(true);
  /** For each output that is declared and not yet written, by its script. */
  readonly #unwritten = new Map<string, Leftovers>();
  #last: Promise<unknown> = Promise.resolve();
  #siblings?: AmongSiblings;

  constructor(readonly options: BuildOptions) {}

  /** Rollup asks for all its outputs at once, and a session builds one at a time. */
  declare(output: BundlerOutput): Promise<Declared> {
    const declared = this.#last.then(() => this.#declare(output));
    this.#last = declared.catch(() => {});
    return declared;
  }

  /** For an output that the bundler has written. Returns the errors. */
  removeLeftovers(output: BundlerOutput): string[] {
    const script = layoutOf(output)?.script ?? "";
    const leftovers = this.#unwritten.get(script);
    this.#unwritten.delete(script);
    return leftovers?.remove(new Set(this.#unwritten.keys())).map(lineOf) ?? [];
  }

  async #generate(settings: Settings): Promise<Generated> {
    if (!isPacking()) return this.#session.generate(settings);
    this.#siblings ??= new (await import("./siblings.js")).AmongSiblings();
    const generated = await this.#siblings.generate(settings, this.#session);
    return (await import("./packing.js")).judgedForPacking(generated, settings);
  }

  async #declare(output: BundlerOutput): Promise<Declared> {
    const layout = layoutOf(output);
    const skipped = skippedEntries(output).map(
      ({ fileName }) => `${fileName} gets no declarations, since its entry is not a JavaScript file.`,
    );
    if (!layout) return { files: [], watched: [], warnings: skipped, errors: [] };
    const ofConfig: Observations = new Map();
    const watched = (): string[] =>
      output.context.meta.watchMode ? pathsToWatch(new Map([...ofConfig, ...this.#session.observed]), layout) : [];
    const isUnwritten = (script: string): boolean => this.#unwritten.has(script);
    try {
      const settings = await observing(ofConfig, () => settingsOf(this.options, output, layout, isUnwritten));
      const generated = await this.#generate(settings);
      const { ok, diagnostics } = conclude(generated, settings);
      const stops = ({ severity }: Diagnostic): boolean => severity === "error" || (!ok && settings.strict);
      const errors = [...diagnostics.filter(stops), ...obstacles(generated, settings, output)].map(lineOf);
      const paths = generated.files.map(({ path }) => path);
      if (errors.length === 0) {
        this.#unwritten.set(layout.script, new Leftovers(layout, settings, paths));
        noteGlobals(layout, settings, generated);
      }
      return {
        files: generated.files.map(({ path, text }) => ({ path: posix.relative(layout.folder, path), text })),
        watched: watched(),
        warnings: [...skipped, ...diagnostics.filter((each) => !stops(each)).map(lineOf)],
        errors,
      };
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      return { files: [], watched: watched(), warnings: [], errors: [error.message] };
    } finally {
      // No hook of a bundler is sure to be called last, and a running compiler would keep its process alive.
      await this.#session.close();
    }
  }
}

/** One chunk gets one file. Several must share their classes, so theirs refer to a folder that mirrors the sources. */
async function settingsOf(
  options: BuildOptions,
  output: BundlerOutput,
  layout: Layout,
  isUnwritten: (script: string) => boolean,
): Promise<Settings> {
  const { chunks, folder, format } = layout;
  const first = chunks[0]!;
  const isSingle = chunks.length === 1;
  const request = await loadRequest({ cwd: output.root, ...options, workspaces: false });
  const { ambient, globalName, moduleName } = request.options;
  const takesGlobal = isSingle && !ambient && moduleName === undefined;
  const settings = await settingsFor({
    ...request,
    options: {
      ...request.options,
      inputs: [...new Set(chunks.map(({ source }) => source))],
      entries: undefined,
      outFile: isSingle ? first.output : undefined,
      outDir: isSingle ? folder : layout.sharedFolder,
      formats: ambient ? undefined : [format],
      globalName: globalName ?? (takesGlobal ? globalNameOf(output) : undefined),
      write: false,
      check: false,
    },
  });
  const resolver = new BundlerResolver(output);
  const owner = ownerOf(first.source, settings.rootDir, { cwd: settings.cwd, outDir: folder });
  return {
    ...settings,
    owner: { ...owner, output: layout.script },
    followImports: true,
    // Of two chunks with one source, the first holds the declarations.
    outputs: isSingle ? {} : Object.fromEntries(chunks.toReversed().map((chunk) => [chunk.source, chunk.output])),
    plainFormat: first.output.endsWith(".d.ts") ? format : undefined,
    bundler: {
      folder,
      chunks,
      unwrapsDefault: output.context.meta.rolldownVersion === undefined,
      resolve: (question, byOwnRules) => resolver.resolve(question, byOwnRules),
      standIns: resolver.standIns,
      opaque: resolver.opaque,
      held: await globalsHeldFor(layout, { owner, cwd: settings.cwd }, isUnwritten),
    },
  };
}

/** The global that a bundle for `<script>` tags defines. */
function globalNameOf({ options: { format, name } }: BundlerOutput): string | undefined {
  return (format === "umd" || format === "iife") && name && isBindable(name) ? name : undefined;
}

type Line = Pick<Diagnostic, "code" | "message" | "fix" | "file" | "line" | "column">;

/** The files that are in the way. The bundler would overwrite them without a word. */
function obstacles({ files, sources }: Generated, settings: Settings, output: BundlerOutput): Line[] {
  const { cwd, owner, force, bundler } = settings;
  const ofOthers = new Set(output.files.map(({ fileName }) => joinPath(bundler!.folder, fileName)));
  return files.flatMap(({ path }): Line | [] => {
    const shown = posix.relative(cwd, path);
    if (ofOthers.has(path)) return problem("emitted-twice", undefined, shown);
    if (!isForeign(path, owner)) return [];
    if (sources.some((source) => realPath(source) === realPath(path)))
      return problem("overwritten-input", undefined, shown);
    const fix = "Move it away, or give the plugin { force: true }.";
    return force ? [] : { ...problem("foreign-file", undefined, shown), fix };
  });
}

function lineOf({ file, line, column, code, message, fix }: Line): string {
  return `${file ? `${file}:${line}:${column}: ` : ""}${code}: ${message}${fix ? ` ${fix}` : ""}`;
}
