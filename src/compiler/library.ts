// What the platform and the dependencies declare.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { Project as MorphProject, ts } from "ts-morph";
import type { Checker, Program } from "typescript/async";
import { problem } from "../diagnostics/catalogue.js";
import { isBindable } from "../model/names.js";
import { type LibraryAnswer, type LibraryAnswers, type LibraryQuestion, questionKey } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { namesIn } from "../project/disk.js";
import { foldersUpFrom } from "../project/paths.js";
import type { Compiler, OpenProgram, VirtualFiles } from "./compiler.js";
import { Probe } from "./probe.js";
import { CompilerFailure } from "./process.js";

export interface LibraryContext {
  compiler: Compiler;
  /** The folder from which the output will resolve its imports. */
  outDir: string;
  /** Hand-written files that declare modules by name. */
  ambient: VirtualFiles;
  /** Gets a warning if the compiler fails and the answers are worse for it. */
  problems: Problem[];
}

/** A symbol of any meaning: `SymbolFlags.Value | Type | Namespace | Alias`. */
const ANY_MEANING = 111551 | 788968 | 1920 | 2097152;

/** The packages under `@types` that a folder can see. */
export function installedTypes(folder: string): string[] {
  return [...new Set(foldersUpFrom(folder).flatMap((each) => namesIn(posix.join(each, "node_modules/@types"))))].sort();
}

/** `mayBeGlobal` picks the names worth looking for in every package under `@types`, if the usual ones lack them. */
export async function askLibrary(
  context: LibraryContext,
  all: LibraryQuestion[],
  mayBeGlobal: (name: string) => boolean,
): Promise<LibraryAnswers> {
  const answers: LibraryAnswers = new Map();
  const isSpellable = ({ path, specifier }: LibraryQuestion): boolean =>
    specifier !== undefined || isBindable(path[0] ?? "");
  for (const question of all)
    answers.set(questionKey(question), { moduleExists: true, isType: false, isValue: false, arity: [0, 0] });
  const questions = all.filter(isSpellable);
  const { compiler } = context;
  const isUnknown = (answer: LibraryAnswer): boolean => !answer.isType && !answer.isValue;
  const unknownGlobals = (): LibraryQuestion[] =>
    questions.filter(
      (each) =>
        each.specifier === undefined && isUnknown(answers.get(questionKey(each))!) && mayBeGlobal(each.path[0]!),
    );
  const widerTypes = (): string[] | undefined => {
    const types = unknownGlobals().length ? [...new Set([...compiler.types, ...installedTypes(context.outDir)])] : [];
    return types.length > compiler.types.length ? types : undefined;
  };
  try {
    await compiler.run("library", (open) => ask(open, context, questions, compiler.types, answers));
    const [unknown, wider] = [unknownGlobals(), widerTypes()];
    if (wider) await compiler.run("library", (open) => ask(open, context, unknown, wider, answers));
    compiler.types = [
      ...new Set([...compiler.types, ...unknown.flatMap((each) => answers.get(questionKey(each))!.types ?? [])]),
    ];
  } catch (error) {
    if (!(error instanceof CompilerFailure)) throw error;
    askBundledCompiler(context, questions, answers);
    if (widerTypes())
      context.problems.push(
        problem("compiler-failed", undefined, error.message, "unknown names were not sought under @types"),
      );
  }
  return answers;
}

/** A dependency may have other types for `import` than for `require`, so each format has a file of its own. */
function probesFor(outDir: string, questions: LibraryQuestion[]): Map<string, Probe> {
  const groups = [true, false].map(
    (isEsm) =>
      [
        `${outDir}/doclet-dts.probe.d.${isEsm ? "m" : "c"}ts`,
        new Probe(questions.filter((each) => (each.isEsm ?? true) === isEsm)),
      ] as const,
  );
  return new Map(groups);
}

async function ask(
  open: OpenProgram,
  { outDir, ambient }: LibraryContext,
  questions: LibraryQuestion[],
  types: string[],
  answers: LibraryAnswers,
): Promise<void> {
  if (questions.length === 0) return;
  const openWith = (probes: Map<string, Probe>): Promise<Program> => {
    const files = new Map([...ambient, ...[...probes].map(([path, { text }]) => [path, text] as const)]);
    return open(files, [...files.keys()], types);
  };
  // The compiler seeks a spelling for each global that does not exist, which is slow. So those are not put to it.
  const imports = questions.filter(({ specifier }) => specifier !== undefined);
  const first = (await openWith(probesFor(outDir, imports))).getProject().checker;
  const globals = [...new Set(questions.flatMap(({ specifier, path }) => (specifier === undefined ? path[0]! : [])))];
  const origins = new Map(
    await Promise.all(globals.map(async (name) => [name, await globalOrigin(first, name)] as const)),
  );
  const worthAsking = questions.filter(({ specifier, path }) => specifier !== undefined || origins.get(path[0]!));
  if (worthAsking.length === 0) return;
  const probes = probesFor(outDir, worthAsking);
  const program = await openWith(probes);
  const { checker } = program.getProject();
  await Promise.all(
    [...probes].map(async ([path, probe]) => {
      const diagnostics = await program.getSemanticDiagnostics(path);
      const found = probe.answers(
        diagnostics.map(({ code, text, startPosition }) => ({ code, text, line: startPosition!.line })),
      );
      const complete = async (question: LibraryQuestion, index: number): Promise<void> => {
        const answer = found[index]!;
        answers.set(questionKey(question), answer);
        if (!answer.isType && !answer.isValue) return;
        if (question.specifier === undefined) answer.types = origins.get(question.path[0]!)?.types;
        else if (isBuiltin(question.specifier) && types.includes("node")) answer.types = "node";
        const instance = question.isBase && (await checker.getTypeAtPosition(path, probe.instanceOffsets[index]!));
        if (instance) answer.members = (await checker.getPropertiesOfType(instance)).map(({ name }) => name);
      };
      await Promise.all(probe.questions.map(complete));
    }),
  );
}

/** By name, for the globals that were looked for. */
export type Origins = Map<string, Awaited<ReturnType<typeof globalOrigin>>>;

/** Whether a global exists, and the package that a file must reference for it if TypeScript's own library lacks it. */
export async function globalOrigin(checker: Checker, name: string): Promise<{ types?: string } | undefined> {
  const symbol = await checker.resolveName(name, ANY_MEANING);
  if (!symbol) return undefined;
  const packages = symbol.declarations.map(({ path }) => /^.*\/@types\/([^/]+)\//.exec(path)?.[1]);
  return { types: packages.includes(undefined) ? undefined : packages[0] };
}

/** The same probe through the TypeScript that ts-morph bundles: seconds slower, but it needs no other process. */
function askBundledCompiler(
  { outDir, ambient, compiler }: LibraryContext,
  questions: LibraryQuestion[],
  answers: LibraryAnswers,
): void {
  const compilerOptions = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    types: compiler.types,
    typeRoots: [posix.join(compiler.cwd, "node_modules/@types")],
  };
  const project = new MorphProject({ compilerOptions });
  for (const [path, text] of ambient) project.createSourceFile(path, text, { overwrite: true });
  const files = [...probesFor(outDir, questions)].map(([path, probe]) => ({
    probe,
    file: project.createSourceFile(path, probe.text, { overwrite: true }),
  }));
  for (const { probe, file } of files) {
    const faults = project
      .getProgram()
      .getSemanticDiagnostics(file)
      .map(({ compilerObject: { code, messageText, start = 0 } }) => ({
        code,
        text: ts.flattenDiagnosticMessageText(messageText, " "),
        line: file.compilerNode.getLineAndCharacterOfPosition(start).line,
      }));
    for (const [index, answer] of probe.answers(faults).entries()) {
      const question = probe.questions[index]!;
      const members = question.isBase
        ? file
            .getVariableDeclaration(`$i${index}`)
            ?.getType()
            .getProperties()
            .map((each) => each.getName())
        : undefined;
      answers.set(questionKey(question), {
        ...answer,
        members,
        types: isBuiltin(question.specifier ?? "") && answer.moduleExists ? "node" : undefined,
      });
    }
  }
}
