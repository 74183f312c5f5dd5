// A build with no inputs: package.json says what to read and where to write.
import { posix } from "node:path";
import { existsSync } from "node:fs";
import { stringsIn } from "../model/json.js";
import type { Request } from "./load.js";
import { UsageError } from "../model/options.js";
import { resolveOptions } from "./resolve.js";
import type { Settings } from "../model/settings.js";
import type { Diagnostic } from "../model/result.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import { declarationName, joinPath } from "../project/paths.js";
import { sourceFolder } from "../package/built.js";
import { deepSources } from "../package/deep-imports.js";
import { entriesOf, type Entry, filesOf, describedSource } from "../package/entries.js";
import { declarationPath, type Layout, layoutOf } from "../package/layout.js";
import { inFormat, Manifest } from "../package/manifest.js";
import { Published } from "../package/published.js";
import { typesField } from "../package/targets.js";
import { baseOf, fill } from "../package/wildcards.js";

export async function packageSettings(options: Request["options"], home: string): Promise<Settings> {
  if (!existsSync(joinPath(home, "package.json")))
    throw new UsageError(
      `No inputs: none is named, and ${home} has no package.json to take entries from. Name the sources, as in "doclet-dts src".`,
    );
  const manifest = new Manifest(home, options.cwd);
  const entries = await entriesOf(manifest);
  const sources = [...new Set(entries.flatMap(({ source }) => source ?? []))];
  if (sources.length === 0) throw noSources(entries, manifest);

  const layout = packageLayout(entries, manifest, options);
  const outputs = new Map<string, string>();
  // A source that is named alone wins over a pattern that matches it too.
  for (const { path, stars } of sources.toSorted((a, b) => b.stars.length - a.stars.length)) {
    const output = declarationPath(path, layout, manifest);
    for (const star of stars.length ? stars : [""])
      outputs.set(manifest.absolute(fill(path, star)), manifest.absolute(declarationName(fill(output, star))));
  }
  // One file stands for the package's main entry, which does not export what its subpaths do.
  const mains = entries.flatMap(({ subpath, source }) => (subpath === "." && source) || []);
  const bundled = options.outFile && describedSource(mains, options.outFile, manifest);
  const deep = bundled ? [] : await deepImports(layout, manifest);
  const named = (bundled ? [bundled] : sources).flatMap(filesOf);
  const files = [...new Set([...named, ...deep])].map((file) => manifest.absolute(file));
  // The folder's other files may still hold the types that these name.
  const hasDeepFolder = deep.length > 0 && layout.rootDir !== ".";
  const settings = resolveOptions(
    {
      formats: options.outFile ? undefined : layout.formats,
      ...options,
      inputs: hasDeepFolder ? [...files, manifest.absolute(layout.rootDir)] : files,
      entries: options.entries ?? (hasDeepFolder ? files : undefined),
      rootDir: manifest.absolute(layout.rootDir),
      outDir: manifest.absolute(layout.outDir),
    },
    home,
  );
  const isAsPointed = layout.named.size > 0 && !options.outFile && !options.formats;
  return {
    ...settings,
    followImports: true,
    // The build is the same one whichever entries the package has.
    owner: { ...settings.owner, input: settings.rootDir },
    outputs: options.outFile ? {} : Object.fromEntries(outputs),
    plainFormat: options.outFile ? undefined : layout.plainFormat,
    inputFolders: [...new Set(sources.map(({ path }) => manifest.absolute(baseOf(path))))],
    notices: [...builtEntries(entries, manifest), ...(isAsPointed ? unwrittenTypes(entries, layout, manifest) : [])],
  };
}

/** The published files whose declarations a deep import finds, beside them or through `typesVersions`. */
async function deepImports({ rootDir, outDir }: Layout, manifest: Manifest): Promise<string[]> {
  const { exports, typesVersions } = manifest.fields;
  const targets = stringsIn(Object(Object(typesVersions)["*"])[posix.join(rootDir, "*")]);
  const isMapped = targets.some((each) => posix.normalize(each) === posix.join(outDir, "*"));
  if (exports !== undefined || (!isMapped && outDir !== rootDir)) return [];
  return deepSources(rootDir, await Published.of(manifest));
}

export function packageLayout(entries: Entry[], manifest: Manifest, { rootDir, outDir }: Request["options"]): Layout {
  return layoutOf(entries, manifest, {
    rootDir: rootDir && manifest.relative(rootDir),
    outDir: outDir && manifest.relative(outDir),
  });
}

function howToName(folder: string): string {
  return `Name the sources: "doclet-dts ${folder}" builds them, and "doclet-dts init ${folder}" records them in package.json as "inputs".`;
}

/** The package may be written in TypeScript, or be an application. */
export class NoSourcesError extends UsageError {
  /** The folder that is named for sources, if the entry which seems built stands in it. */
  sourcesOfEntry?: string;
}

export function noSources([entry]: Entry[], manifest: Manifest): NoSourcesError {
  const folder = sourceFolder(manifest);
  const isWorkspace = !folder && (manifest.fields.workspaces || manifest.hasFile("pnpm-workspace.yaml"));
  const advice = isWorkspace ? "For the packages of this workspace, pass --workspaces." : howToName(folder ?? "src");
  if (!entry || (entry.isField && !manifest.fields[entry.at[0]!] && !manifest.hasFile(entry.path)))
    return new NoSourcesError(
      `No inputs: none is named, and no JavaScript entry was found in "exports", "main" or "module" of ${manifest.file.path}, nor an index.js beside it. ${advice}`,
    );
  const cause = manifest.hasFile(entry.path) || entry.path.includes("*") ? "" : ", so it may be a built bundle";
  const lastResort = isWorkspace ? "" : " If no source has the entry's name, name the one file that it is built from.";
  const message = `The entry ${entry.path} ${entry.built}${cause}. ${advice}${lastResort}`;
  const error = new NoSourcesError(manifest.file.fault(manifest.file.placeOf(entry.at), message).message);
  // `lib` is as often a build's folder.
  const isAmongSources = folder !== "lib" && entry.path.startsWith(`${folder}/`) && manifest.hasFile(entry.path);
  if (isAmongSources) error.sourcesOfEntry = folder;
  return error;
}

/** The subpaths that have neither a source nor declarations from elsewhere. A pattern may well match only assets. */
function builtEntries(entries: Entry[], manifest: Manifest): Diagnostic[] {
  const lacking = entries.filter(
    ({ source, path, types }) => !source && !path.endsWith("*") && !types.some((each) => manifest.hasFile(each.path)),
  );
  const firsts = lacking.filter((entry) => lacking.find(({ subpath }) => subpath === entry.subpath) === entry);
  return firsts.map(({ subpath, path, built, at }) => ({
    code: "built-entry",
    ...manifest.file.placeOf(at),
    ...packageCodes["built-entry"](subpath, path, built!),
  }));
}

function unwrittenTypes(entries: Entry[], layout: Layout, manifest: Manifest): Diagnostic[] {
  const sourced = entries.filter(({ source }) => source);
  const written = sourced.flatMap(({ source }) => {
    const path = declarationPath(source!.path, layout, manifest);
    return layout.formats?.map((format) => inFormat(path, format === layout.plainFormat ? undefined : format)) ?? path;
  });
  const field = sourced.some(({ subpath }) => subpath === ".") ? typesField(manifest) : undefined;
  const pointers = [...sourced.flatMap(({ types }) => types), ...(field ? [field] : [])];
  return [...new Map(pointers.map((pointer) => [pointer.path, pointer])).values()]
    .filter(({ path }) => !written.includes(path))
    .filter(({ path }) => !(path.includes("*") ? manifest.hasFolder(baseOf(path)) : manifest.hasFile(path)))
    .map(({ path, at }) => ({
      code: "unwritten-types",
      ...manifest.file.placeOf(at),
      ...packageCodes["unwritten-types"](path),
    }));
}
