// `if (typeof name !== "string") throw …`: a parameter for which the code refuses all but one kind of value.
import { ts } from "ts-morph";
import { kindAskedBy } from "../../code/kinds.js";
import { importNamedBy } from "../../code/modules.js";
import { pathOf } from "../../code/origins.js";
import { isGlobal } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, type UseAs, useOf } from "../../code/uses.js";
import { anyType, arrayOf, keyword, platformType } from "../../model/build-types.js";
import type { Destination, Flow } from "../../model/flow.js";
import type { Slot, TypeNode } from "../../model/types.js";
import { asAccess, isFallback, isGuard, isNegation } from "../../syntax/nodes.js";
import { calleeOf } from "../calls/omissions.js";
import type { Subject } from "../calls/subject.js";
import { mayReturnBefore } from "./destinations.js";

export function demandedKind(subject: Subject, position: number, slot: Slot): Flow | undefined {
  const { summary } = subject;
  if (slot.origin !== "unwritten" || summary.code.parameters[position]!.initializer) return undefined;
  for (const use of summary.usesOfParameter(position)) {
    // From here on it may be another value.
    if (use.role === "assigned" || use.role === "changed" || use.role === "defaulted") return undefined;
    const destination = use.role === "tested" ? demandOf(subject, use) : undefined;
    if (destination) return { kind: "sent", destinations: [destination], hasOtherUses: false };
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
  const whole = ts.findAncestor(node.parent, (each) => ts.isBinaryExpression(each) || ts.isCallExpression(each))!;
  // A helper such as `isNumber` may take more than its name says.
  if (!whole || (ts.isCallExpression(whole) && !isGlobal(asAccess(whole.expression)?.holder ?? whole, "Array")))
    return undefined;
  if (!isDemanded(subject.summary, whole, !test.ifAbsent)) return undefined;
  const type = TYPES.get(kindAskedBy(test))?.();
  if (type) return { kind: "demand", type };
  const callee = test.asks === "instance" ? calleeOf(subject, test.other!) : undefined;
  return callee && { kind: "instance", callee };
}

/** Whether every call throws unless `condition` gives `answer`. */
function isDemanded(summary: Summary, condition: ts.Node, answer: boolean): boolean {
  const { parent } = condition;
  if (ts.isParenthesizedExpression(parent)) return isDemanded(summary, parent, answer);
  if (isNegation(parent)) return isDemanded(summary, parent, !answer);
  // `a && b` is true only if both are, and `a || b` false only if both are.
  if (answer ? isGuard(parent) : isFallback(parent)) return isDemanded(summary, parent, answer);
  if (ts.isIfStatement(parent)) return !answer && throws(parent.thenStatement) && comesFirst(summary, parent);
  const use = ts.isExpression(condition) ? useOf(condition) : undefined;
  return answer && use !== undefined && isAsserted(use) && comesFirst(summary, parent.parent);
}

function throws(branch: ts.Statement): boolean {
  const statements = ts.isBlock(branch) ? branch.statements : [branch];
  return statements.length === 1 && ts.isThrowStatement(statements[0]!);
}

/** `assert(x)`, `assert.ok(x)` */
function isAsserted(use: Use): boolean {
  const callee = use.role === "argument" && use.position === 0 ? pathOf(use.call.expression) : undefined;
  const [module = "", method = "ok"] = (callee && importNamedBy(callee)) ?? [];
  return /^(node:)?assert(\/strict)?$/.test(module) && method === "ok";
}

/** It is a statement of the body itself, and no `return` comes before it. */
const comesFirst = (summary: Summary, statement: ts.Node): boolean =>
  statement.parent === summary.code.body && !mayReturnBefore(summary, statement);
