// `adopt`: works out the override files that carry what older declarations know beyond the sources. It writes nothing.
import { BuiltPackage, type CheckedOutput, type Comparison, loadComparison } from "../checks/index.js";
import { type Compiler, nativeCompiler } from "../compiler/index.js";
import { isError } from "../diagnostics/judge.js";
import { TsMorphPrinter } from "../emit/index.js";
import type { Diagnostic } from "../model/result.js";
import type { OldDeclarations, Settings } from "../model/settings.js";
import { generate } from "../pipeline.js";
import { absolute, isInside, isOverrideFile } from "../project/paths.js";
import { scriptBeside } from "../project/twins.js";
import { createScanner } from "../scan/index.js";
import { Evidence } from "./evidence.js";
import { withShortLists } from "./export-lists.js";
import { noticesOf, withNotices } from "./licence.js";
import { playRound, type Round } from "./round.js";

export interface Adoption {
  /** The new text of each override file that changes, by its absolute path. After an error, none may be written. */
  texts: Map<string, string>;
  /** What the old declarations have and the overrides do not get. */
  refused: { file: string; line: number; column: number; name: string; reason: string }[];
  /** The errors that stopped it, or else the warnings that a build will give for the new overrides. */
  diagnostics: Diagnostic[];
  /** The old files that take the place of a source, and will hide its override until they are deleted. */
  twins: string[];
}

/** An adopted type changes what is inferred and inherited elsewhere, so the sides are compared again until they agree. */
const MOST_ROUNDS = 5;

export async function planAdoption(given: Settings, old: OldDeclarations): Promise<Adoption> {
  const comparison = await loadComparison();
  const texts = new Map<string, string>();
  const settings = settingsToAdopt(given, old, texts);
  const evidence = new Evidence();
  const compiler = nativeCompiler(settings.cwd);
  // The sources that only adopting adds to the build are no entries for the author, so they do not count as such here.
  const { entries } = settings;
  const buildWith = (unwrittenOverrides: Map<string, string>): ReturnType<typeof build> =>
    build({ ...settings, entries, unwrittenOverrides }, compiler);
  let first: CheckedOutput | undefined;
  try {
    for (let count = 1; ; count++) {
      const { built, diagnostics } = await build(settings, compiler);
      if (!built) return { texts, refused: [], twins: [], diagnostics: diagnostics.filter(isError) };
      first ??= built.output;
      const round = playRound(built, old, comparison, evidence);
      const changed = round.files
        .map((file) => [file.path, file.text()] as const)
        .filter(([path, text]) => textOf(built, path) !== text);
      // Consumers could import these, so they get their overrides too, for the day that they are built.
      const unbuilt = round.unbuilt.filter(
        (file) => isInside(file, settings.rootDir) && !settings.inputs.includes(file),
      );
      settings.inputs.push(...unbuilt);
      settings.entries &&= [...settings.entries, ...unbuilt];
      if (changed.length + unbuilt.length > 0 && count < MOST_ROUNDS) {
        for (const [path, text] of changed) texts.set(path, text);
        continue;
      }
      const isAboutOverride = ({ file }: Diagnostic): boolean => !!file && texts.has(absolute(settings.cwd, file));
      const shortened = await withShortLists(texts, {
        full: built.output,
        first,
        build: async (each) => (await buildWith(each)).built?.output,
      });
      const final = withNotices(shortened, noticesOf(round.sides, built.folder));
      // A notice moves the lines below it, so warnings get their places from the texts as they will be written.
      const warnings = diagnostics.some(isAboutOverride) ? (await buildWith(final)).diagnostics : [];
      return {
        texts: final,
        refused: refusedIn(round, comparison, settings.cwd),
        diagnostics: warnings.filter(isAboutOverride),
        twins: [...round.sides.oldFiles]
          .map(({ fileName }) => fileName)
          .filter((file) => settings.retired!(file) && built.output.project.has(scriptBeside(file) ?? "")),
      };
    }
  } finally {
    await compiler.close();
  }
}

const textOf = ({ output }: BuiltPackage, path: string): string | undefined => output.project.get(path)?.text;

/** Overrides stand beside sources, so the build gives a file for each source, whatever the project publishes. */
function settingsToAdopt(settings: Settings, old: OldDeclarations, unwrittenOverrides: Map<string, string>): Settings {
  const isOld = (file: string): boolean =>
    old.entries.some((entry) => entry.file === file) || (!!old.folder && isInside(file, old.folder));
  const retired = (file: string): boolean => /\.d\.[cm]?ts$/.test(file) && !isOverrideFile(file) && isOld(file);
  return {
    ...settings,
    outFile: undefined,
    moduleName: undefined,
    globalName: undefined,
    formats: undefined,
    ambient: false,
    maps: false,
    examples: false,
    compare: undefined,
    overrides: true,
    inputs: settings.inputs.filter((file) => !retired(file)),
    retired,
    unwrittenOverrides,
  };
}

async function build(
  settings: Settings,
  compiler: Compiler,
): Promise<{ built?: BuiltPackage; diagnostics: Diagnostic[] }> {
  const outputs: CheckedOutput[] = [];
  const services = {
    scan: createScanner(),
    compiler,
    printer: new TsMorphPrinter(),
    inspect: outputs.push.bind(outputs),
  };
  const { diagnostics } = await generate(settings, services, () => {});
  const output = diagnostics.some(isError) ? undefined : outputs[0];
  return { built: output && new BuiltPackage(output, settings), diagnostics };
}

/** In the order of the old files. One declaration may be reached by several names, or be repeated for a second format. */
function refusedIn({ findings }: Round, { placeIn }: Comparison, cwd: string): Adoption["refused"] {
  const distinct = findings.filter(
    (each, at) => findings.findIndex(({ node, name }) => node === each.node || name === each.name) === at,
  );
  return distinct
    .map(({ node, name, reason }) => ({ ...placeIn(node.getSourceFile(), node.getStart(), cwd), name, reason }))
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}
