// The errors of a set of declaration files.
import type { Diagnostic } from "typescript/async";
import type { Programs } from "./programs.js";
import type { CompilerError, ErrorsReply, ErrorsRequest } from "./requests.js";

export function findErrors(programs: Programs, { files, types, checked, series }: ErrorsRequest): Promise<ErrorsReply> {
  return programs.run(`verify ${series}`, async (open) => {
    const program = await open({ files, roots: [...files.keys()].sort(), types });
    const syntactic = await program.getSyntacticDiagnostics(checked);
    const diagnostics = syntactic.length ? syntactic : await program.getSemanticDiagnostics(checked);
    return { errors: diagnostics.map(errorOf) };
  });
}

function errorOf(diagnostic: Diagnostic): CompilerError {
  const { fileName = "", code, pos, end } = diagnostic;
  return { path: fileName, code, start: pos, end, messages: linesOf(diagnostic) };
}

const linesOf = ({ text, messageChain = [] }: Diagnostic): string[] => [text, ...messageChain.flatMap(linesOf)];
