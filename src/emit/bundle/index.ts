// Emits the whole output as one file, from the model.
import { posix } from "node:path";
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import type { Linked } from "../../link/index.js";
import { isCommonJsByBundler } from "../../model/bundler.js";
import type { Source } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import { Packages } from "../../project/packages.js";
import { withDescribedAliases } from "../print/export-docs.js";
import type { EmittedFile, FileContents } from "../print/file.js";
import type { BuiltFiles } from "../formats/built-files.js";
import { withDefaultAssigned } from "../formats/default-export.js";
import { importOnlyTest } from "../formats/dependencies.js";
import { pathInFormat } from "../formats/paths.js";
import type { EmitOptions } from "../print/file-spelling.js";
import type { Output, Rendering } from "../print/output.js";
import type { StructurePrinter } from "../print/structure-printer.js";
import { entriesOf } from "./entry.js";
import { SplitFiles, type Piece } from "./pieces.js";
import { type Bundle, BundleSelector } from "./select.js";
import { ambientFileOf, type BundleOptions, BundleWriter } from "./writer.js";

export function planBundle(
  linked: Linked,
  settings: Settings,
  printer: StructurePrinter,
  emitOptions: EmitOptions,
  built: BuiltFiles,
): Rendering {
  const { project } = linked;
  const { moduleName, globalName, formats } = settings;
  const outFile = settings.outFile!;
  const entries = entriesOf(project, settings);
  const [entry = [...project.values()][0]!] = entries.sources;
  const splitFiles = new SplitFiles(linked);
  const packages = new Packages();
  // A script that has nothing to be bundled with stays one, unless the options ask for a module.
  const wantsModule =
    settings.ambient || moduleName || globalName || formats?.length || settings.jsdocConfig || settings.documented;
  const isScript = project.size === 1 && entry.module.format === "script" && !entry.module.handwritten && !wantsModule;
  const umdName =
    globalName ??
    (entries.isSingle && moduleName === undefined && !settings.ambient ? entry.module.umdName : undefined);
  const ambientFile = moduleName === undefined ? ambientFileOf(outFile) : undefined;
  const first = formats?.length ? pathInFormat(outFile, formats[0]!, settings) : outFile;

  const outputAt = (output: string, assignsDefault: boolean): Output => {
    // Inside `declare module`, `export =` is allowed whatever the format of the file.
    const isReadAsEsm = packages.isEsm(output) && !isCommonJsByBundler(output, settings);
    const isEsm = isReadAsEsm && (moduleName === undefined || !!formats?.length);
    const contentsOf = ({ declarations, exports, assigned, stars }: Bundle): FileContents => {
      const contents = { output, isEsm, isScript, umdName, declarations, exports, assigned, stars };
      return withDescribedAliases((assignsDefault && withDefaultAssigned(contents)) || contents);
    };
    const isImportOnly = isReadAsEsm ? undefined : importOnlyTest(linked, packages, settings.outDir);
    const globalsIn = (file: string): string => settings.bundler?.held.holders.get(file) ?? first;
    const options = { ...emitOptions, moduleName, globalsIn, isImportOnly, isAmbient: settings.ambient };
    return new BundleEmitter(contentsOf, { splitFiles, entry, ambientFile, options, printer });
  };
  const formProblems = (bundle: Bundle): Problem[] =>
    formats?.includes("cjs") ? built.problems(pathInFormat(outFile, "cjs", settings), bundle, true, settings.cwd) : [];
  return {
    select: () => new BundleSelector(linked, settings, splitFiles).select(entries),
    outputs: formats?.length
      ? [...new Set(formats)].map((format) => {
          const output = pathInFormat(outFile, format, settings);
          return outputAt(output, format === "cjs" && built.formOf(output) === "assigned");
        })
      : [outputAt(outFile, false)],
    globalHolders({ unconditional }: Bundle) {
      const globals = unconditional.filter(({ role }) => role === "global");
      return new Map(globals.map(({ source }) => [source.file, first]));
    },
    problems(bundle: Bundle) {
      const piece = ambientFile && neededAmbientModule(bundle);
      const problems = [...bundle.problems, ...formProblems(bundle)];
      if (!piece) return problems;
      const at = {
        file: piece.source.file,
        offset: piece.source.text === piece.source.module.handwritten!.text ? piece.start : 0,
      };
      return [...problems, problem("ambient-module-apart", at, piece.moduleName!, posix.basename(ambientFile))];
    },
  };
}

interface BundleContext {
  splitFiles: SplitFiles;
  entry: Source;
  ambientFile: string | undefined;
  options: BundleOptions;
  printer: StructurePrinter;
}

class BundleEmitter implements Output {
  #last?: { bundle: Bundle; files: EmittedFile[] };

  constructor(
    readonly contentsOf: (bundle: Bundle) => FileContents,
    readonly context: BundleContext,
  ) {}

  files(bundle: Bundle): EmittedFile[] {
    if (this.#last?.bundle !== bundle) this.#last = { bundle, files: this.#emit(bundle, false) };
    return this.#last.files;
  }

  traced(path: string, bundle: Bundle): EmittedFile & { source: Source } {
    return { ...this.#emit(bundle, true).find((file) => file.path === path)!, source: this.context.entry };
  }

  invalidate(): void {
    this.#last = undefined;
  }

  #emit(bundle: Bundle, traces: boolean): EmittedFile[] {
    const { splitFiles, options, printer } = this.context;
    const contents = this.contentsOf(bundle);
    const ambientFile = neededAmbientModule(bundle) && this.context.ambientFile;
    const writer = (): BundleWriter => new BundleWriter(bundle, contents, options, printer, traces);
    const file = options.isAmbient ? writeGlobals(writer, splitFiles) : writer().write(splitFiles, ambientFile);
    if (!ambientFile) return [file];
    const apart = { ...contents, output: ambientFile, declarations: [], exports: [] };
    return [file, new BundleWriter(bundle, apart, options, printer, traces).writeAmbient()];
  }
}

/** A file that imports is a module, whose globals stand in `declare global`. Only writing it tells whether it imports. */
function writeGlobals(writer: () => BundleWriter, splitFiles: SplitFiles): EmittedFile {
  return writer().writeGlobals(splitFiles, false) ?? writer().writeGlobals(splitFiles, true)!;
}

/** A hand-written `declare module "name"` that is the only place where something that the bundle imports is declared. */
function neededAmbientModule(bundle: Bundle): Piece | undefined {
  const specifiers = new Set([...bundle.specifiers, ...bundle.ofHandwritten]);
  return bundle.unconditional.find(({ role, moduleName }) => {
    if (role !== "ambient") return false;
    const [start, end] = moduleName!.split("*") as [string, string?];
    return end === undefined
      ? specifiers.has(start)
      : [...specifiers].some((each) => each.startsWith(start) && each.endsWith(end));
  });
}
