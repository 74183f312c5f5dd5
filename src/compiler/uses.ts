// Programs that use the declarations: what is refused in them, and by which declaration.
import { type Checker, type Program, SymbolFlags, type Symbol as CompilerSymbol } from "#typescript/async";
import { isIdentifier } from "../model/names.js";
import { detailsOf } from "./errors.js";
import { type OpenProgram, Programs } from "./programs.js";
import type {
  ProgramRequest,
  RefusalsReply,
  RefusalsRequest,
  SubjectQuestion,
  SubjectsReply,
  SubjectsRequest,
} from "./requests.js";
import { nodeAt } from "./types-at.js";

function openUses(open: OpenProgram, { files, environment }: Omit<ProgramRequest, "roots">): Promise<Program> {
  return open({ files, environment, roots: [...files.keys()].sort(), isLenient: true });
}

export function findRefusals(programs: Programs, request: RefusalsRequest): Promise<RefusalsReply> {
  return programs.run("uses", async (open) => {
    const diagnostics = await (await openUses(open, request)).getSemanticDiagnostics(request.checked);
    const refusals = diagnostics.map((each) => {
      const { fileName: path = "", code, pos: start, end } = each;
      return { path, code, start, end, messages: [each, ...detailsOf(each)].map(({ text }) => text) };
    });
    return { refusals };
  });
}

export function findSubjects(programs: Programs, request: SubjectsRequest): Promise<SubjectsReply> {
  return programs.run("uses", async (open) => {
    const program = await openUses(open, request);
    const { checker } = program.getProject();
    const subjects = request.questions.map(async (question) => {
      const symbol = await symbolFor(program, checker, question);
      const path = symbol?.declarations[0]?.path;
      return symbol && path ? { name: await nameOf(symbol), path } : undefined;
    });
    return { subjects: await Promise.all(subjects) };
  });
}

async function symbolFor(
  program: Program,
  checker: Checker,
  question: SubjectQuestion,
): Promise<CompilerSymbol | undefined> {
  const file = await program.getSourceFile(question.path);
  const node = file && nodeAt(file, question);
  if (!node) return undefined;
  const named = await checker.getSymbolAtLocation(node);
  const target = named && named.flags & SymbolFlags.Alias ? await checker.getAliasedSymbol(named) : named;
  // A variable of the program's own stands for whatever it holds.
  if (question.of === "name" && target && target.declarations[0]?.path !== file.path) return target;
  const type = await checker.getTypeAtLocation(node);
  return (await type.getAliasSymbol()) ?? (await type.getSymbol()) ?? target;
}

/** `Owner.member`. A module's own name is its path, and a type literal has none. */
async function nameOf(symbol: CompilerSymbol): Promise<string> {
  const names = [(await symbol.getParent())?.name, symbol.name];
  return names.filter((name) => name !== undefined && isIdentifier(name) && !name.startsWith("__")).join(".");
}
