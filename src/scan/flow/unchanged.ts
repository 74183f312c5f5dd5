// Whether a function leaves a value as it is.
import { ts } from "ts-morph";
import { callsHelper } from "../../code/helpers.js";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { functionNamedBy, pathOf } from "../../code/origins.js";
import { memberNameOf, methodCalledBy } from "../../code/own-calls.js";
import { bindingOf, scopeOf } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, type UseAs, useOf } from "../../code/uses.js";
import { append } from "../../model/lists.js";
import type { FunctionCode } from "../../syntax/nodes.js";

/** More helpers than an argument is followed through. */
const DEEPEST = 3;

/** Whether the parameter keeps its value, and that value gets no new members. */
export function staysAsItIs(summary: Summary, position: number, depth: number): boolean {
  const isNamed = summary.parameters[position] && !summary.code.parameters[position]!.dotDotDotToken;
  if (!isNamed || depth > DEEPEST || summary.readsArguments) return false;
  return summary.usesOfParameter(position).every((use) => leavesAlone(use, depth));
}

function leavesAlone(use: Use, depth: number): boolean {
  if (isWritten(use)) return false;
  // A private key is no part of the value's type.
  if (use.role === "member" && use.name?.startsWith("_") && use.name !== "__proto__") return true;
  if (use.role === "member") return !isWritten(useOf(use.access)) && use.name !== "prototype";
  if (use.role === "stored") return !ts.isIdentifier(use.target);
  return use.role !== "argument" || isOnlyShown(use, depth);
}

const isWritten = (use: Use): boolean => use.role === "changed" || assignmentOf(use) !== undefined;

/** `result[key] = …`, `fill(result)` */
export function mayAddUnknownKeys(use: Use): boolean {
  if (use.role === "argument") return !isOnlyShown(use, 0);
  return use.role === "member" && use.name === undefined && assignmentOf(useOf(use.access)) !== undefined;
}

const functionsByFile = new WeakMap<NodeLists, Map<string | undefined, FunctionCode[]>>();

function functionsByName(lists: NodeLists): Map<string | undefined, FunctionCode[]> {
  const known = functionsByFile.get(lists);
  if (known) return known;
  const byName = new Map<string | undefined, FunctionCode[]>();
  for (const code of lists.functions) append(byName, memberNameOf(code), code);
  functionsByFile.set(lists, byName);
  return byName;
}

function onlyMethodNamed(name: string, call: ts.Node): FunctionCode | undefined {
  const [only, other] = functionsByName(scopeOf(call).lists).get(name) ?? [];
  return other || !only || ts.isFunctionDeclaration(only) || summaryOf(only).isStub ? undefined : only;
}

/** The function of this file that a call runs. */
export function codeCalledBy(call: Invocation): FunctionCode | undefined {
  const method = methodCalledBy(call);
  return method === undefined ? functionNamedBy(bindingOf(call.expression)) : onlyMethodNamed(method, call);
}

const CHANGING_GLOBALS = new Set(["Object", "Reflect"]);

/** Passed to a function that adds nothing to it: the platform's, the caller's own, or one whose code shows that. */
function isOnlyShown({ call, position }: UseAs<"argument">, depth: number): boolean {
  const code = codeCalledBy(call);
  if (!code && methodCalledBy(call) === "emit") return true;
  if (code) return staysAsItIs(summaryOf(code), position, depth + 1);
  if (callsHelper(call, "assign")) return position > 0;
  const { root, path = [] } = pathOf(call.expression) ?? {};
  if (path.at(-1) === "push" || (root?.kind === "parameter" && path.length === 0)) return true;
  const isPlatforms = root?.kind === "global" && (path.length > 0 || /^[A-Z]/.test(root.name));
  return isPlatforms && (!CHANGING_GLOBALS.has(root.name) || !/^(define|set)/.test(path[0] ?? ""));
}
