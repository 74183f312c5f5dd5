// `doclet-dts init`: sets package.json up so that `npm publish` ships the declarations.
import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { loadRequest, type Request } from "../config/load.js";
import { type BuildOptions, type Config, UsageError } from "../model/options.js";
import { CONFIG_KEY } from "../config/read-config.js";
import { isRecord } from "../model/json.js";
import { declarationsOf, Manifest } from "../package/manifest.js";
import { publishedFields } from "../package/package-managers.js";
import { typesField } from "../package/targets.js";
import { unpackedTypes } from "../package/unpacked.js";
import { joinPath } from "../project/paths.js";
import { isGenerated } from "../project/generated.js";
import { typedFields, withField } from "./fields.js";
import { missingDependencies } from "./needs.js";
import { commandFor, obstaclesToPacking, withPublishConfig } from "./package-managers.js";
import { type Plan, planFor } from "./plan.js";
import { pluginRoute } from "./plugin-setup.js";
import { rawTextOf } from "./raw-text.js";
import { rewriteJson, valueOfJson } from "./rewrite-json.js";
import { rivalScripts } from "./rival-scripts.js";
import { shellWord } from "./scripts.js";
import { unreadTypes } from "./unread-types.js";

export interface Setup {
  /** The path of package.json. */
  path: string;
  /** Its text, for a diff. */
  before: string;
  after: string;
  /** What it is to hold. */
  bytes: Buffer;
  /** What the author should know, or must still do. */
  notes: string[];
  /** Whether any note is about something that the author must still do. */
  hasWorkLeft: boolean;
  /** What the author runs to build the declarations. */
  command: string;
}

/** These options are about one run, and are not for the config. */
const ONE_RUN_OPTIONS = ["cwd", "config", "write", "check", "force", "fix", "dryRun", "workspaces"];

/** Works out the new package.json, and writes nothing. */
export async function planInit(options: BuildOptions): Promise<Setup> {
  const request = await loadRequest({ ...options, dryRun: undefined });
  const { cwd } = request.options;
  if (!existsSync(joinPath(cwd, "package.json")))
    throw new UsageError(`There is no package.json in ${cwd}. Run init in the package's folder, or "npm init" first.`);
  const { path } = new Manifest(cwd, cwd).file;
  const original = readFileSync(path);
  const written = new Manifest(cwd, cwd, valueOfJson(original) as Record<string, unknown>);
  const published = publishedFields(written);
  const manifest = published ? new Manifest(cwd, cwd, published) : written;
  const hasConfigFile = request.configFile !== undefined && request.configFile !== path;
  // The entries that an earlier init recorded are worked out again.
  if (!hasConfigFile && !options.entries) delete request.options.entries;
  const choosesOutput = [options.inputs?.length, options.outDir, options.outFile].some(Boolean);
  const route = choosesOutput ? undefined : await pluginRoute(manifest, request.options);
  const keptFile = choosesOutput ? undefined : publishedBundle(request, manifest);
  if (keptFile) request.options.outFile = manifest.absolute(keptFile);
  const plan = route?.plan ?? (await planFor(request, manifest, published !== undefined));
  if (keptFile) plan.options.outFile = keptFile;

  const given = Object.entries(options).filter(([key, value]) => value !== undefined && !ONE_RUN_OPTIONS.includes(key));
  const recorded: Config = { ...Object.fromEntries(given), ...plan.options };
  const flags = hasConfigFile ? flagsBesideConfig(recorded, plan, request, options.config) : [];
  const command = [commandFor(manifest), ...flags].join(" ");
  let fields = route?.fields ?? typedFields(manifest, plan, command);
  const old = fields[CONFIG_KEY];
  if (!hasConfigFile && (isRecord(old) || Object.keys(recorded).length)) {
    const config = { ...(isRecord(old) ? old : {}), ...recorded };
    if (!recorded.entries && request.options.inputs) delete config.entries;
    fields = withField(fields, CONFIG_KEY, config, ["scripts"]);
  }

  const remarks = [...(route?.notes ?? []), ...guessedSources(plan), ...handWrittenTwins(plan, manifest)];
  const notes = await notesOn(plan, manifest, fields, command);
  // Under a plugin, only the bundler can build.
  if (!route?.plan)
    notes.push(
      ...unbuiltEntry(plan, manifest),
      ...(await missingDependencies(request, plan, manifest)),
      ...(await unreadTypes(request, plan, manifest)),
      ...rivalScripts(manifest, command, request.jsdoc !== undefined),
    );
  if (published) fields = withPublishConfig(written, fields);

  if (rawTextOf(original).isUtf16) notes.push("package.json is in UTF-16, which npm cannot read. Save it as UTF-8.");
  const bytes = rewriteJson(original, fields);
  return {
    path,
    before: shownText(original),
    after: shownText(bytes),
    bytes,
    notes: [...remarks, ...notes],
    hasWorkLeft: notes.length > 0,
    command: route?.command ?? ["npx doclet-dts", ...flags].join(" "),
  };
}

/** The file that `types` names, if a JSDoc config would write another. Its script had `-d`, or the config makes HTML. */
function publishedBundle({ jsdoc, options }: Request, manifest: Manifest): string | undefined {
  const path = jsdoc && typesField(manifest)?.path;
  return path?.endsWith(".d.ts") && manifest.absolute(path) !== options.outFile ? path : undefined;
}

function shownText(bytes: Buffer): string {
  const { text, decode } = rawTextOf(bytes);
  return decode(text);
}

/** A config file may be a program, so it is never edited. What init worked out goes into the script. */
function flagsBesideConfig(
  recorded: Config,
  plan: Plan,
  { configFile }: Request,
  named: BuildOptions["config"],
): string[] {
  const { outDir, outFile, formats, entries = [] } = plan.options;
  const lacking = Object.entries(recorded).filter(([key]) => key === "inputs" || !Object.hasOwn(plan.options, key));
  if (lacking.length) {
    const lines = lacking.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(", ");
    throw new UsageError(
      `init does not edit ${posix.basename(configFile!)}. Put ${lines} there, and run "doclet-dts init".`,
    );
  }
  const flags = { "--config": named, "--out-dir": outDir, "--out-file": outFile, "--formats": formats?.join(",") };
  return [...Object.entries(flags), ...entries.map((entry) => ["--entries", entry] as const)].flatMap(
    ([flag, value]) => {
      const word = value && shellWord(value);
      if (value && !word)
        throw new UsageError(
          `${JSON.stringify(value)} cannot stand in a script, where a shell would act on it. Choose another name, or put ${flag} in the config.`,
        );
      return word ? [flag, word] : [];
    },
  );
}

function guessedSources({ options: { inputs } }: Plan): string[] {
  if (!inputs) return [];
  return [`The entries are built, so ${inputs[0]} was taken for their sources. If that is wrong, change "inputs".`];
}

/** `npm init` writes `index.js`, and Node assumes it, wherever the sources are. */
function unbuiltEntry({ entries: [main] }: Plan, manifest: Manifest): string[] {
  if (main?.path !== "index.js" || !main.source || manifest.hasFile(main.path)) return [];
  const scripts = Object.entries(Object(manifest.fields.scripts));
  const mayBuild = scripts.some(([name, text]) => name !== "test" && text !== commandFor(manifest));
  if (mayBuild) return [];
  return [
    `The entry index.js does not exist, and no script builds it. To publish your sources as they are, set "main" to "${main.source.path}", and run init again.`,
  ];
}

/** To keep such a file is a fair choice, but its author may expect the comments to count from now on. */
function handWrittenTwins({ entries }: Plan, manifest: Manifest): string[] {
  const sources = new Set(entries.flatMap(({ source }) => source?.path ?? []));
  const twin = [...sources]
    .map(declarationsOf)
    .find((path) => manifest.hasFile(path) && !isGenerated(manifest.absolute(path)));
  if (!twin) return [];
  return [
    `${twin} was not generated by doclet-dts. If you keep it by hand, it ships in place of its source's comments. To generate it from now on, run "doclet-dts adopt ${twin}", and then delete it.`,
  ];
}

async function notesOn(
  { entries, untypedFiles }: Plan,
  manifest: Manifest,
  fields: Record<string, unknown>,
  command: string,
): Promise<string[]> {
  const notes = new Set<string>();
  for (const { subpath, path, source, types, wanted } of entries) {
    if (!wanted && types.length === 0 && (source || !path.endsWith("*")))
      notes.add(
        `"${subpath}" (${path}) gets no declarations: ${source ? "the build writes none in its form" : "no source was found for it"}.`,
      );
    const isTwin = source && wanted === declarationsOf(source.path);
    if (wanted && !isTwin && manifest.hasFile(wanted) && !isGenerated(manifest.absolute(wanted)))
      notes.add(
        `${wanted} was not generated by doclet-dts. If you wrote it, "doclet-dts adopt ${wanted}" keeps what it knows. Then delete it, or replace it with "${command} --force".`,
      );
  }
  // A new `files` would leave out all that it does not list, so that is for the author to write.
  const paths = entries.flatMap(({ wanted }) => wanted ?? []);
  const unpacked = await unpackedTypes(paths, manifest, fields);
  const warning = unpacked.paths[0] && (await unpacked.warning(unpacked.paths[0]));
  if (warning) notes.add(`${warning.message} ${warning.fix}`);
  if (untypedFiles.length > 0)
    notes.add(
      `Consumers can import ${untypedFiles[0]}${untypedFiles.length > 1 ? " and other files" : ""}, but get no types there. List what they may import under "exports", and run init again.`,
    );
  return [...notes, ...obstaclesToPacking(manifest)];
}
