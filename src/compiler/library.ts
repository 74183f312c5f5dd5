// What the platform and the dependencies declare.
import { isBuiltin } from "node:module";
import type { Checker, Type, Program } from "#typescript/async";
import { isBindable } from "../model/names.js";
import { type LibraryAnswers, type LibraryQuestion, questionKey } from "../model/project.js";
import type { Directive } from "../model/types.js";
import { NODE_TYPES } from "../model/well-known.js";
import { namesIn } from "../project/disk.js";
import { packageNameOf } from "../project/packages.js";
import { foldersUpFrom, joinPath } from "../project/paths.js";
import { errorOf } from "./errors.js";
import { type Probe, probesFor } from "./probe.js";
import { ANY_MEANING, type OpenProgram, type Programs } from "./programs.js";
import type { Environment, GlobalOrigin, LibraryReply, LibraryRequest } from "./requests.js";
import { commonName, consumersHave, isDom } from "./standard-libraries.js";

/** The packages under `@types` that a folder can see. */
export function installedTypes(folder: string): string[] {
  return [...new Set(foldersUpFrom(folder).flatMap((each) => namesIn(joinPath(each, "node_modules/@types"))))].sort();
}

export async function askLibrary(programs: Programs, request: LibraryRequest): Promise<LibraryReply> {
  const answers: LibraryAnswers = new Map();
  for (const question of request.questions)
    answers.set(questionKey(question), { moduleExists: true, isType: false, isValue: false, arity: [0, 0] });
  const questions = request.questions.filter(
    ({ path, specifier }) => specifier !== undefined || isBindable(path[0] ?? ""),
  );
  const { types: given } = request.environment;
  const reply: LibraryReply = { answers, types: given, filesRead: [] };
  const askWith = async (asked: LibraryQuestion[], types: string[]): Promise<void> => {
    if (asked.length === 0) return;
    const { filesRead } = await programs.run("library", (open) =>
      ask(open, { ...request, questions: asked, environment: { ...request.environment, types } }, answers).then(
        () => ({}),
      ),
    );
    reply.filesRead = [...new Set([...reply.filesRead, ...filesRead])];
  };

  const sought = new Set(request.soughtGlobals);
  const allTypes = [...new Set([...given, ...request.installedTypes])];
  const mayBeInOtherTypes = (question: LibraryQuestion): boolean => {
    const { isType, isValue } = answers.get(questionKey(question))!;
    const isSought = question.specifier === undefined && sought.has(question.path[0]!);
    return isSought && !(isType || isValue) && allTypes.length > given.length;
  };
  await askWith(questions, given);
  const unknown = questions.filter(mayBeInOtherTypes);
  await askWith(unknown, allTypes);
  const found = unknown
    .flatMap((each) => answers.get(questionKey(each))!.directive ?? [])
    .filter(({ kind }) => kind === "types")
    .map(({ value }) => value);
  reply.types = [...new Set([...given, ...found])];
  return reply;
}

async function ask(
  open: OpenProgram,
  { questions, outDir, ambient, environment }: LibraryRequest,
  answers: LibraryAnswers,
): Promise<void> {
  const openWith = (probes: Map<string, Probe>): Promise<Program> => {
    const files = new Map([...ambient, ...[...probes].map(([path, { text }]) => [path, text] as const)]);
    return open({ files, roots: [...files.keys()], environment });
  };
  // The compiler seeks a spelling for each global that does not exist, which is slow. So those are not put to it.
  const imports = questions.filter(({ specifier }) => specifier !== undefined);
  const first = (await openWith(probesFor(outDir, imports))).getProject().checker;
  const globals = [...new Set(questions.flatMap(({ specifier, path }) => (specifier === undefined ? path[0]! : [])))];
  const origins = new Map(
    await Promise.all(globals.map(async (name) => [name, await globalOrigin(first, name, environment)] as const)),
  );
  const worthAsking = questions.filter(({ specifier, path }) => specifier !== undefined || origins.get(path[0]!));
  if (worthAsking.length === 0) return;
  const probes = probesFor(outDir, worthAsking);
  const program = await openWith(probes);
  const { checker } = program.getProject();
  await Promise.all(
    [...probes].map(async ([path, probe]) => {
      const diagnostics = await program.getSemanticDiagnostics(path);
      const faults = diagnostics.map(async (each) => {
        const { code, facts } = await errorOf(program, each);
        return { code, arity: facts.arity, line: each.startPosition!.line };
      });
      const found = probe.answers(await Promise.all(faults));
      const complete = async (question: LibraryQuestion, index: number): Promise<void> => {
        const answer = found[index]!;
        answers.set(questionKey(question), answer);
        if (!answer.isType && !answer.isValue) return;
        if (question.specifier === undefined) answer.directive = origins.get(question.path[0]!)?.directive;
        else if (isBuiltin(question.specifier) && environment.types.includes("node")) answer.directive = NODE_TYPES;
        if (question.isBase && question.style === "import" && question.path.length === 0) {
          const module = await checker.getSymbolAtPosition(path, probe.specifierOffsets[index]!);
          answer.members = module && (await checker.getExportsOfModule(module)).map(({ name }) => name);
          answer.isAssigned = module && [...(await module.getExports()).keys()].some((name) => name === "export=");
          return;
        }
        const instance = question.isBase && (await checker.getTypeAtPosition(path, probe.instanceOffsets[index]!));
        if (instance) answer.members = (await checker.getPropertiesOfType(instance)).map(({ name }) => name);
        if (instance && answer.arity[0] < answer.arity[1])
          answer.openArguments = await openArgumentsOf(
            checker,
            await checker.getTypeAtPosition(path, probe.defaultOffsets[index]!),
          );
      };
      await Promise.all(probe.questions.map(complete));
    }),
  );
}

/** In JavaScript, TypeScript takes a type argument that is left out for `any` where its default says nothing. */
async function openArgumentsOf(checker: Checker, type: Type | undefined): Promise<number> {
  const args = type?.isTypeReference() ? await checker.getTypeArguments(type) : [];
  const texts = await Promise.all(args.map((each) => checker.typeToString(each)));
  const firstClosed = texts.findIndex((text) => !["{}", "unknown", "any"].includes(text));
  return texts.slice(0, firstClosed < 0 ? undefined : firstClosed).findLastIndex((text) => text !== "any") + 1;
}

/** Whether a global exists, and what a file must reference for it if a consumer's libraries lack it. */
export async function globalOrigin(
  checker: Checker,
  name: string,
  { types, lib: stated, hidesDom }: Environment,
): Promise<GlobalOrigin | undefined> {
  const symbol = await checker.resolveName(name, ANY_MEANING);
  if (!symbol) return undefined;
  const libraryAt = (path: string): string | undefined => /\/lib\.([^/]+)\.d\.ts$/.exec(path)?.[1];
  const isInDom = symbol.declarations.map(({ path }) => isDom(libraryAt(path) ?? ""));
  if (hidesDom && isInDom.includes(true)) return isInDom.includes(false) ? {} : undefined;
  const directives = symbol.declarations.map(({ path }): Directive | undefined => {
    const lib = libraryAt(path);
    const inPackage = (each: string): boolean => path.includes(`/node_modules/${packageNameOf(each)}/`.toLowerCase());
    const value = /^.*\/@types\/([^/]+)\//.exec(path)?.[1] ?? types.find(inPackage);
    if (value) return { kind: "types", value };
    return lib && !consumersHave(lib, stated) ? { kind: "lib", value: commonName(lib) } : undefined;
  });
  if (directives.includes(undefined)) return {};
  // Of all the ways to a name, the DOM brings the most with it.
  return { directive: directives.find((_, index) => !isInDom[index]) ?? directives[0] };
}
