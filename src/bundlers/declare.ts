// The declarations for one output of a bundler.
import { posix } from "node:path";
import { loadRequest, settingsFor } from "../config/load.js";
import type { Generated } from "../model/generated.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import type { Diagnostic, OutputFile } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { conclude } from "../output/conclude.js";
import { isForeign } from "../output/ownership.js";
import { SCRIPT } from "../package/manifest.js";
import { statOf } from "../project/disk.js";
import { absolute, declarationName, joinPath } from "../project/paths.js";
import { Session } from "../session.js";
import type { Chunk, OutputOptions, Surroundings } from "./plugin.js";

export interface Declared {
  /** Relative to the output's folder. */
  files: OutputFile[];
  /** The files to watch. */
  sources: string[];
  warnings: string[];
  errors: string[];
}

type Entry = Chunk & { facadeModuleId: string };

const STYLE_SHEET = /\.(p?css|s[ac]ss|less|styl)$/;

/** Declares one output after another. Each reuses what it can of the last: another format, or an earlier build. */
export class Declarer {
  readonly #session = new Session(true);
  #last: Promise<unknown> = Promise.resolve();

  constructor(readonly options: BuildOptions) {}

  /** Rollup asks for all its outputs at once, and a session builds one at a time. */
  declare(around: Surroundings, output: OutputOptions, chunks: Chunk[]): Promise<Declared> {
    const declared = this.#last.then(() => declareBundle(this.#session, this.options, around, output, chunks));
    this.#last = declared.catch(() => {});
    return declared;
  }
}

async function declareBundle(
  session: Session,
  options: BuildOptions,
  around: Surroundings,
  output: OutputOptions,
  chunks: Chunk[],
): Promise<Declared> {
  const entries = chunks.filter(
    (each): each is Entry => !!each.isEntry && SCRIPT.test(each.facadeModuleId ?? "") && !!statOf(each.facadeModuleId!),
  );
  const skipped = chunks
    .filter((each) => each.isEntry && !entries.includes(each as Entry) && !STYLE_SHEET.test(each.facadeModuleId ?? ""))
    .map(({ fileName }) => `${fileName} gets no declarations, since its entry is not a JavaScript file.`);
  if (entries.length === 0) return { files: [], sources: [], warnings: skipped, errors: [] };
  const folder = absolute(output.dir ?? posix.dirname(absolute(output.file ?? "dist/index.js")));
  try {
    const settings = await settingsOf(options, around, output, entries, folder);
    const generated = await session.generate(settings);
    const { ok, diagnostics } = conclude(generated, settings);
    const lines = (isError: boolean): string[] =>
      diagnostics.filter(({ severity }) => (severity === "error" || (!ok && settings.strict)) === isError).map(lineOf);
    return {
      files: generated.files.map(({ path, text }) => ({ path: posix.relative(folder, path), text })),
      sources: generated.sources,
      warnings: [...skipped, ...lines(false)],
      errors: [...lines(true), ...(settings.force ? [] : foreignFiles(generated, settings))],
    };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { files: [], sources: [], warnings: [], errors: [error.message] };
  } finally {
    // No hook of a bundler is sure to be called last, and a running compiler would keep its process alive.
    await session.close();
  }
}

/** One entry gets one file. Several must share their classes, so theirs refer to a folder that mirrors the sources. */
async function settingsOf(
  options: BuildOptions,
  { root, aliases = [] }: Surroundings,
  output: OutputOptions,
  entries: Entry[],
  folder: string,
): Promise<Settings> {
  const [first] = entries as [Entry];
  const pathOf = ({ fileName }: Entry): string => declarationName(joinPath(folder, fileName));
  const format = ["es", "esm", "module"].includes(output.format) ? "esm" : "cjs";
  const request = await loadRequest({ cwd: root, ...options, workspaces: false });
  const isSingle = entries.length === 1;
  const settings = await settingsFor({
    ...request,
    options: {
      ...request.options,
      inputs: entries.map(({ facadeModuleId }) => absolute(facadeModuleId)),
      entries: undefined,
      outFile: isSingle ? pathOf(first) : undefined,
      outDir: joinPath(folder, isSingle ? "." : "types"),
      formats: request.options.ambient ? undefined : [format],
      write: false,
      check: false,
    },
  });
  const isOnlyDefault = ({ exports }: Entry): boolean => exports?.join() === "default";
  return {
    ...settings,
    aliases,
    followImports: true,
    outputs: isSingle
      ? {}
      : Object.fromEntries(entries.map((entry) => [absolute(entry.facadeModuleId), pathOf(entry)])),
    plainFormat: pathOf(first).endsWith(".d.ts") ? format : undefined,
    assignsDefault: output.exports === "named" ? [] : entries.filter(isOnlyDefault).map(pathOf),
  };
}

/** The bundler would overwrite them without a word. */
function foreignFiles({ files }: Generated, { cwd, owner }: Settings): string[] {
  return files
    .filter(({ path }) => isForeign(path, owner))
    .map(
      ({ path }) =>
        `foreign-file: ${posix.relative(cwd, path)} was not generated by doclet-dts, so it is not overwritten. Move it away, or give the plugin { force: true }.`,
    );
}

function lineOf({ file, line, column, code, message, fix }: Diagnostic): string {
  return `${file ? `${file}:${line}:${column}: ` : ""}${code}: ${message}${fix ? ` ${fix}` : ""}`;
}
