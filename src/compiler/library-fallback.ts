// Library names through the TypeScript that ts-morph bundles: seconds slower, but it needs no other process.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { Project as MorphProject, ts } from "ts-morph";
import { type LibraryAnswers, questionKey } from "../model/project.js";
import { probesFor } from "./probe.js";
import type { LibraryRequest } from "./requests.js";

export function askBundledCompiler(
  cwd: string,
  { questions, outDir, ambient, types }: LibraryRequest,
  answers: LibraryAnswers,
): void {
  const compilerOptions = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    types,
    typeRoots: [posix.join(cwd, "node_modules/@types")],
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
