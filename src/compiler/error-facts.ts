// What an error is about. The compiler gives that only as words, so the checker is asked again at the error's place.
import type { Node } from "#typescript/ast";
import type { Checker, Diagnostic, Program } from "#typescript/async";
import { CompilerFailure } from "./process.js";
import type { ErrorFacts } from "./requests.js";
import { arityAt, constraintAt } from "./generic-facts.js";
import { clashingNames, namesOfAssigned } from "./star-facts.js";
import { disputedMember, overriddenSupertype, unfitBase, unfitStatics, unmetInterface } from "./supertype-facts.js";
import { treeOf } from "./trees.js";

/** `around` holds the nodes that span the error, innermost first. */
type FactFinder = (checker: Checker, around: Node[]) => Promise<ErrorFacts>;

/** By the compiler's error code. */
const FACT_FINDERS: Record<number, FactFinder | undefined> = {
  2308: clashingNames,
  2314: arityAt,
  2320: disputedMember,
  2344: constraintAt,
  2415: unfitBase,
  2416: overriddenSupertype,
  2417: unfitStatics,
  2420: unmetInterface,
  2430: unfitBase,
  2498: namesOfAssigned,
  2707: arityAt,
  2720: unmetInterface,
};

export async function factsOf(program: Program, { code, fileName, pos, end }: Diagnostic): Promise<ErrorFacts> {
  const find = FACT_FINDERS[code];
  const file = find && fileName && (await treeOf(program, fileName));
  if (!file) return {};
  const around: Node[] = [];
  const spans = (child: Node): Node | undefined => (child.pos <= pos && end <= child.end ? child : undefined);
  for (let node = file.forEachChild(spans); node; node = node.forEachChild(spans)) around.unshift(node);
  return find(program.getProject().checker, around).catch((error: unknown) => {
    // The checker may fail on one question about faulty code. The error can still be mended, with a greater loss.
    if (error instanceof CompilerFailure) throw error;
    return {};
  });
}
