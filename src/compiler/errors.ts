// The errors of a set of declaration files.
import type { Diagnostic, Program } from "#typescript/async";
import type { Programs } from "./programs.js";
import type { CompilerError, ErrorsReply, ErrorsRequest } from "./requests.js";

export function findErrors(
  programs: Programs,
  { files, environment, checked, copied = [], series }: ErrorsRequest,
): Promise<ErrorsReply> {
  return programs.run(`verify ${series}`, async (open) => {
    const program = await open({ files, roots: [...files.keys()].sort(), environment });
    const syntactic = await program.getSyntacticDiagnostics(checked);
    const diagnostics = syntactic.length ? syntactic : await program.getSemanticDiagnostics(checked);
    // The compiler counts a reference that leads nowhere as a fault of the program, and not of its file.
    const ofProgram = copied.length ? await program.getProgramDiagnostics() : [];
    const references = ofProgram.filter(({ fileName = "" }) => copied.includes(fileName));
    return { errors: await Promise.all([...diagnostics, ...references].map((each) => errorOf(program, each))) };
  });
}

export async function errorOf(program: Program, diagnostic: Diagnostic): Promise<CompilerError> {
  const { factsOf } = await import("./error-facts.js");
  const { fileName = "", code, pos, end, text } = diagnostic;
  const details = detailsOf(diagnostic);
  return {
    path: fileName,
    code,
    start: pos,
    end,
    messages: [text, ...details.map((each) => each.text)],
    details: details.map((each) => each.code),
    facts: await factsOf(program, diagnostic),
  };
}

export const detailsOf = ({ messageChain = [] }: Diagnostic): Diagnostic[] =>
  messageChain.flatMap((each) => [each, ...detailsOf(each)]);
