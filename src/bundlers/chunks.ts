// The scripts of a bundle that get declarations, and where those go.
import { posix } from "node:path";
import type { Chunk } from "../model/bundler.js";
import { SCRIPT } from "../package/manifest.js";
import { statOf } from "../project/disk.js";
import { absolute, declarationName, joinPath, withoutExtension } from "../project/paths.js";
import type { BundleFile, BundlerOutput } from "./api.js";

export interface Layout {
  folder: string;
  format: "esm" | "cjs";
  chunks: Chunk[];
  /** The built file of the first chunk. No other output writes it, so it is this one's name in the marks of its files. */
  script: string;
  /** Where the declarations that several chunks share go. */
  sharedFolder: string;
}

const STYLE_SHEET = /\.(p?css|s[ac]ss|less|styl)(\?|$)/;
const MODULE_FORMATS = ["es", "esm", "module", "system", "systemjs"];

/** Nothing if no chunk has a JavaScript source. */
export function layoutOf(output: BundlerOutput): Layout | undefined {
  const { options, root, files } = output;
  const folder = options.file ? posix.dirname(absolute(root, options.file)) : absolute(root, options.dir ?? "dist");
  const format = MODULE_FORMATS.includes(options.format) ? "esm" : "cjs";
  const entries = files.filter((file) => file.isEntry && sourceOf(file)).sort(indexFirst);
  if (entries.length === 0) return undefined;
  const ofEntries = new Set(entries.map(sourceOf));
  const isOwnModule = (source: string | undefined): boolean =>
    source !== undefined && !ofEntries.has(source) && !source.includes("/node_modules/");
  const modules = options.preserveModules ? files.filter((file) => isOwnModule(sourceOf(file))).sort(indexFirst) : [];
  const first = entries[0]!.fileName;
  const name = withoutExtension(first).replaceAll("/", "-");
  return {
    folder,
    format,
    chunks: [...entries, ...modules].map((file) => chunkOf(file, folder, format, output)),
    script: joinPath(folder, first),
    // The shared files import the entries' own, so two outputs in one folder cannot use the same ones.
    sharedFolder: joinPath(folder, name === "index" ? "types" : `types-${name}`),
  };
}

/** The entries that are built from something else, such as TypeScript or a virtual module. */
export function skippedEntries({ files }: BundlerOutput): BundleFile[] {
  return files.filter((file) => file.isEntry && !sourceOf(file) && !STYLE_SHEET.test(file.facadeModuleId ?? ""));
}

function sourceOf({ facadeModuleId }: BundleFile): string | undefined {
  // @rollup/plugin-commonjs puts a module of its own before a CommonJS entry.
  const id = facadeModuleId?.replace(/^\0?(.*)\?commonjs-entry$/s, "$1");
  return id && SCRIPT.test(id) && !id.startsWith("\0") && statOf(id)?.isFile() ? absolute(id) : undefined;
}

function indexFirst(a: BundleFile, b: BundleFile): number {
  const rank = ({ fileName }: BundleFile): number => (withoutExtension(fileName) === "index" ? 0 : 1);
  return rank(a) - rank(b) || (a.fileName < b.fileName ? -1 : 1);
}

function chunkOf(
  file: BundleFile,
  folder: string,
  format: Layout["format"],
  { options, context }: BundlerOutput,
): Chunk {
  const { exports = [], isEntry } = file;
  // Rolldown copies a CommonJS entry into a CommonJS bundle, and lists no exports for it.
  const isCopied = isEntry && format === "cjs" && exports.length === 0 && context.meta.rolldownVersion !== undefined;
  return {
    source: sourceOf(file)!,
    output: declarationName(joinPath(folder, file.fileName)),
    exports: isCopied ? undefined : exports,
    isPartial: !isEntry,
    assignsDefault: format === "cjs" && options.exports !== "named" && exports.join() === "default",
  };
}
