// Calls that put members on an object, or close it to more.
import { ts } from "ts-morph";
import { callsHelper } from "../../code/helpers.js";
import type { Invocation } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import {
  asAccess,
  calleeName,
  isFunctionCode,
  isGuard,
  withoutParentheses,
  propertyValue,
} from "../../syntax/nodes.js";
import type { Call, Finding, FindingOf } from "./findings.js";

/** `Object.assign(target, a, b)`, `_.extend(target, a)`, `mixin(target, a)` */
export function assign({ is, isStandard, args }: Call): Finding | undefined {
  // `extend(true, target, a)` copies deeply.
  const isDeep = args[0]?.kind === ts.SyntaxKind.TrueKeyword;
  const [target, ...sources] = isDeep ? args.slice(1) : args;
  if (!target || !(is("assign") || is("mixin"))) return undefined;
  return { kind: "copy", target, sources, isStandard, isDeep, givesTarget: is("assign") };
}

/** The `new Shape()` of `Object.assign({}, new Shape())`, or a variable that holds it. */
export function instancesCopiedBy(call: Invocation): ts.Expression[] {
  if ((call.arguments?.length ?? 0) < 2 || asAccess(call.expression)?.name !== "assign") return [];
  const isInstance = (source: ts.Expression): boolean => {
    const variable = bindingOf(source);
    const value = variable ? firstValueOf(variable) : source;
    return value !== undefined && ts.isNewExpression(value) && bindingOf(value.expression)?.kind !== "global";
  };
  return calleeName(call) === "Object.assign" ? call.arguments!.slice(1).filter(isInstance) : [];
}

/** The `{ size() { … } }` of `Object.assign(target, { size() { … } })`. */
export function methodListsCopiedBy(call: Invocation): ts.Expression[] {
  if (asAccess(call.expression)?.name !== "assign" || calleeName(call) !== "Object.assign") return [];
  const listsMethods = (argument: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(argument) && argument.properties.map(propertyValue).some(isFunctionCode);
  return (call.arguments ?? []).flatMap(choicesOf).filter(listsMethods);
}

function choicesOf(source: ts.Expression): ts.Expression[] {
  const node = withoutParentheses(source);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(choicesOf);
  return isGuard(node) ? choicesOf(node.right) : [node];
}

/** `Object.freeze(target)`, `Object.seal(target)` */
export function freeze({ is, isStandard, args: [target] }: Call): Finding | undefined {
  const locks = isStandard && (is("freeze") || is("seal"));
  return locks && target ? { kind: "lock", target, isFrozen: is("freeze") } : undefined;
}

/** `Object.defineProperty(target, "name", { … })` */
export function defineProperty({ is, isStandard, args: [target, key, descriptor] }: Call): Finding | undefined {
  if (!is("defineProperty") || !target || !key) return undefined;
  return { kind: "descriptor", target, key, descriptor, isStandard };
}

/** `Object.defineProperties(target, { name: { … } })` */
export function defineProperties({ is, isStandard, args: [target, descriptors] }: Call): Finding | undefined {
  if (!is("defineProperties") || !target || !descriptors) return undefined;
  return { kind: "descriptors", target, descriptors, isStandard };
}

/** `target.__defineGetter__("name", function () { … })`, and the same for a setter */
export function defineGetter({ is, receiver: target, args: [key, getter] }: Call): Finding | undefined {
  if (!(is("defineGetter") || is("defineSetter")) || !target) return undefined;
  return key && getter && { kind: "getter", target, key, getter, role: is("defineSetter") ? "set" : "get" };
}

const DELEGATED_KINDS = new Set(["method", "access", "getter", "setter", "fluent"]);

/** `delegate(proto, "response").method("redirect").access("status")` */
export function delegates({ callee, args }: Call): Finding | undefined {
  const members: FindingOf<"delegate">["members"] = [];
  let step = asAccess(callee);
  let [key] = args;
  while (step && key && DELEGATED_KINDS.has(step.name)) {
    const isMethod = step.name === "method" || step.name === "fluent";
    members.unshift({ key, isMethod, isReadonly: step.name === "getter" });
    const inner: ts.Expression = step.holder;
    if (!ts.isCallExpression(inner)) return undefined;
    const [target, field] = inner.arguments;
    if (target && field && callsHelper(inner, "delegate")) return { kind: "delegate", target, field, members };
    step = asAccess(inner.expression);
    key = target;
  }
  return undefined;
}
