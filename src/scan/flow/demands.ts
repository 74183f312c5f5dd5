// `if (typeof name !== "string") throw …`: a parameter for which the code refuses all but one kind of value.
import { ts } from "ts-morph";
import { kindAskedBy } from "../../code/kinds.js";
import { isGlobal } from "../../code/scopes.js";
import type { UseAs } from "../../code/uses.js";
import { anyType, arrayOf, keyword, platformType } from "../../model/build-types.js";
import type { Destination, Flow } from "../../model/flow.js";
import type { Slot, TypeNode } from "../../model/types.js";
import { asAccess } from "../../syntax/nodes.js";
import { calleeOf } from "../calls/omissions.js";
import type { Subject } from "../calls/subject.js";
import { isReturnedConverted } from "./conversions.js";
import { comparisonAround, isDemanded } from "./refusals.js";

export function demandedKind(subject: Subject, position: number, slot: Slot): Flow | undefined {
  const { summary } = subject;
  if (slot.origin !== "unwritten" || summary.code.parameters[position]!.initializer) return undefined;
  for (const use of summary.usesOfParameter(position)) {
    // From here on it may be another value.
    if (use.role === "assigned" || use.role === "changed" || use.role === "defaulted") return undefined;
    const destination = use.role === "tested" ? demandOf(subject, use) : undefined;
    if (!destination) continue;
    if (isReturnedConverted(summary.parameters[position])) return undefined;
    return { kind: "sent", destinations: [destination], hasOtherUses: false };
  }
  return undefined;
}

const TYPES = new Map<string | undefined, () => TypeNode>([
  ["string", () => keyword("string")],
  ["number", () => keyword("number")],
  ["boolean", () => keyword("boolean")],
  ["array", () => arrayOf(anyType())],
  ["RegExp", () => platformType("RegExp")],
  ["Date", () => platformType("Date")],
]);

function demandOf(subject: Subject, { node, test }: UseAs<"tested">): Destination | undefined {
  if (test.asks !== "kind" && test.asks !== "instance") return undefined;
  const whole = comparisonAround(node);
  // A helper such as `isNumber` may take more than its name says.
  if (!whole || (ts.isCallExpression(whole) && !isGlobal(asAccess(whole.expression)?.holder ?? whole, "Array")))
    return undefined;
  if (!isDemanded(subject.summary, whole, !test.ifAbsent)) return undefined;
  const type = TYPES.get(kindAskedBy(test))?.();
  if (type) return { kind: "demand", type };
  const callee = test.asks === "instance" ? calleeOf(subject, test.other!) : undefined;
  return callee && { kind: "instance", callee };
}
