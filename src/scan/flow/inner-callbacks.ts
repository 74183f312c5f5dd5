// The functions that a function makes and hands out. Only the compiler finds them, and it gives their untyped
// parameters `any`, which leaves an inline callback without types.
import { ts } from "ts-morph";
import type { NodeLists } from "../../code/lists.js";
import { bindingOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { useOf } from "../../code/uses.js";
import { unwrittenSlot } from "../../model/build-types.js";
import type { InnerCallbacks } from "../../model/flow.js";
import type { Parameter, Signature } from "../../model/types.js";
import { type FunctionCode, plainName } from "../../syntax/nodes.js";
import type { CodeContext } from "../tags/context.js";
import { noteFunctionUses } from "./function-uses.js";

export function innerCallbacks(context: CodeContext, { functions }: NodeLists): InnerCallbacks[] {
  const read = new Set(context.module.outline.functions.map(({ end }) => end));
  const inner = functions.filter((code) => !read.has(code.end) && code.body && isHandedOut(code));
  return inner.flatMap((code) => callbacksOf(context, code) ?? []);
}

function isHandedOut(code: FunctionCode): boolean {
  if (ts.isMethodDeclaration(code)) return true;
  if (ts.isExpression(code)) return leaves(code, true);
  return ts.isFunctionDeclaration(code) && isNameHandedOut(code.name);
}

const isNameHandedOut = (name: ts.Node | undefined): boolean =>
  bindingOf(name)?.references.some((each) => leaves(each, false)) ?? false;

/** `return x`, `{ name: x }`, `a.name = x` */
function leaves(value: ts.Expression, followsVariable: boolean): boolean {
  if (ts.isObjectLiteralElement(value.parent)) return true;
  const use = useOf(value);
  if (use.role !== "stored") return use.role === "returned";
  return !ts.isIdentifier(use.target) || (followsVariable && isNameHandedOut(use.target));
}

function callbacksOf(context: CodeContext, code: FunctionCode): InnerCallbacks | undefined {
  const summary = summaryOf(code);
  const untyped = (name: string, rest: boolean): Parameter => ({
    name,
    rest,
    type: unwrittenSlot(context.at(code.end)),
  });
  const parameters = code.parameters.map((each) => untyped(plainName(each.name) ?? "", !!each.dotDotDotToken));
  if (summary.readsArguments && !parameters.at(-1)?.rest) parameters.push(untyped("", true));
  const signature: Signature = { typeParameters: [], parameters };
  noteFunctionUses({ summary, signature, context, isChecked: false });
  const positions = parameters.flatMap(({ type }, position) => {
    const use = type.kind === "slot" ? type.functionUse : undefined;
    return use?.isShown || (use?.isLikely && use.passedOn.length > 0) ? position : [];
  });
  const names = parameters.filter(({ rest }) => !rest).map(({ name }) => name);
  return positions.length > 0 ? { names, positions } : undefined;
}
