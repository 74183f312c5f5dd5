// Parameters that the code calls, and uses in no way that another kind of value would allow.
import { ts } from "ts-morph";
import { bindingOf } from "../../code/scopes.js";
import { type Use, type UseAs, withParentheses } from "../../code/uses.js";
import { isKeyword, simpleName } from "../../model/build-types.js";
import type { CallFacts } from "../../model/call-facts.js";
import type { Parameter } from "../../model/types.js";
import { isFallback } from "../../syntax/nodes.js";
import type { Subject } from "./subject.js";

/** What a use shows of the kind of a value. */
type Evidence = "called" | "inspected" | "passed on" | "no function" | "none";

const CALLING_METHODS = new Set<string | undefined>(["call", "apply", "bind"]);

export function callbacks({ summary, signature, isChecked }: Subject): Pick<CallFacts, "callbacks"> | undefined {
  if (isChecked) return undefined;
  const untyped = [...signature.parameters.keys()].filter((at) => isUntyped(signature.parameters[at]!));
  const found = untyped.filter((at) => isCallback(summary.usesOfParameter(at)));
  return found.length > 0 ? { callbacks: found } : undefined;
}

export const isUntyped = ({ type, rest }: Parameter): boolean =>
  !rest && type.kind === "slot" && type.origin === "unwritten";

/** No type is written for it, or only one that takes any value or any object. */
export const isVague = ({ type }: Parameter): boolean =>
  isKeyword(type, "any", "object") || simpleName(type) === "Object";

function isCallback(uses: Use[]): boolean {
  const found = new Set(uses.map(evidenceOf));
  // In `typeof value === "function" ? value() : value`, a function is only one of the choices.
  const isOneChoice = found.has("inspected") && found.has("passed on");
  return found.has("called") && !found.has("no function") && !isOneChoice;
}

function evidenceOf(use: Use): Evidence {
  switch (use.role) {
    case "called":
      return ts.isCallExpression(use.call) ? "called" : "passed on";
    case "argument":
      return ts.isCallExpression(use.call) && use.call.arguments.length === 1 ? "inspected" : "passed on";
    case "member":
      return CALLING_METHODS.has(use.name) ? "called" : "no function";
    case "tested":
      return evidenceOfTest(use);
    // An assignment may make a function of something else.
    case "assigned":
      return givesDefault(use) ? "none" : "no function";
    case "defaulted":
      return isFallback(use.whole) || ts.isCallExpression(use.whole) ? "passed on" : "none";
    // Under a new name, it may be used in any way.
    case "stored":
      return ts.isVariableDeclaration(use.target.parent) ? "no function" : "passed on";
    case "key":
    case "changed":
      return "no function";
    default:
      return "passed on";
  }
}

function evidenceOfTest({ node, test }: UseAs<"tested">): Evidence {
  if (test.asks === "instance") return "no function";
  const { parent } = withParentheses(node);
  return ts.isTypeOfExpression(parent) || ts.isCallExpression(parent) ? "inspected" : "none";
}

/** `done = done || noop` */
function givesDefault({ node, assignment: { right } }: UseAs<"assigned">): boolean {
  return isFallback(right) && bindingOf(right.left) === bindingOf(node);
}
