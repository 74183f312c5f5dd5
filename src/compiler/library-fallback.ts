// Library names through the TypeScript that ts-morph bundles: seconds slower, but it needs no other process.
import { isBuiltin } from "node:module";
import { Project as MorphProject, type SourceFile, ts } from "ts-morph";
import { type LibraryAnswer, type LibraryAnswers, questionKey } from "../model/project.js";
import { NODE_TYPES } from "../model/well-known.js";
import { joinPath } from "../project/paths.js";
import { probesFor } from "./probe.js";
import type { LibraryRequest } from "./requests.js";

export function askBundledCompiler(
  cwd: string,
  { questions, outDir, ambient, environment }: LibraryRequest,
  answers: LibraryAnswers,
): void {
  const compilerOptions = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    types: environment.types,
    typeRoots: [joinPath(cwd, "node_modules/@types")],
  };
  const project = new MorphProject({ compilerOptions });
  for (const [path, text] of [...environment.files, ...ambient])
    project.createSourceFile(path, text, { overwrite: true });
  const files = [...probesFor(outDir, questions)].map(([path, probe]) => ({
    probe,
    file: project.createSourceFile(path, probe.text, { overwrite: true }),
  }));
  for (const { probe, file } of files) {
    const faults = project
      .getProgram()
      .getSemanticDiagnostics(file)
      .map(({ compilerObject: { code, start = 0 } }) => ({
        code,
        arity: arityAt(file, start),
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
        directive: isBuiltin(question.specifier ?? "") && answer.moduleExists ? NODE_TYPES : undefined,
      });
    }
  }
}

/** The arity of the type that the probe's type alias at `offset` names. */
function arityAt(file: SourceFile, offset: number): LibraryAnswer["arity"] | undefined {
  const alias = file.getDescendantAtPos(offset)?.getFirstAncestorByKind(ts.SyntaxKind.TypeAliasDeclaration);
  const type = alias?.compilerNode.type;
  if (!type) return undefined;
  const checker = file.getProject().getTypeChecker().compilerObject;
  const name = ts.isTypeReferenceNode(type) ? type.typeName : ((type as ts.ImportTypeNode).qualifier ?? type);
  const named = checker.getSymbolAtLocation(name);
  const symbol = named?.exports?.get(ts.InternalSymbolName.ExportEquals) ?? named;
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const parameters = target && checker.symbolToTypeParameterDeclarations(target, undefined, undefined);
  return parameters && [parameters.findLastIndex((each) => !each.default) + 1, parameters.length];
}
