// The helpers with which Babel and tsc turn ES modules into CommonJS, and classes into functions.
import { ts } from "ts-morph";
import { bindingOf } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import type { Use } from "../../code/uses.js";
import { plainName, dottedNames, isFunctionValue, objectOfKeys } from "../../syntax/nodes.js";
import type { Call, Finding, ListedMember } from "./findings.js";

/** `Object.keys(source).forEach(function (key) { exports[key] = source[key]; })` */
export function exportLoop({ is, receiver, args: [visitor] }: Call): Finding | undefined {
  const source = is("each") && receiver && objectOfKeys(receiver);
  if (!source || !visitor || !isFunctionValue(visitor)) return undefined;
  const summary = summaryOf(visitor);
  if (!summary.usesOfParameter(0).some(namesExport) || setsOtherExports(summary)) return undefined;
  return { kind: "export-all", source };
}

/** `exports[key + "Error"] = …`, which is more than a copy. */
function setsOtherExports(summary: Summary): boolean {
  return summary.own(summary.lists.assignments).some(({ left }) => {
    if (!ts.isElementAccessExpression(left) || !isExports(left.expression)) return false;
    return bindingOf(left.argumentExpression) !== summary.parameters[0];
  });
}

/** The `key` of `exports[key]` and of `define(exports, key, …)`. */
function namesExport(use: Use): boolean {
  if (use.role === "key") return isExports(use.access.expression);
  return use.role === "argument" && use.position === 1 && isExports(use.call.arguments![0]!);
}

const isExports = (node: ts.Node): boolean => dottedNames(node)?.at(-1) === "exports";

/** `__exportStar(require("a"), exports)`, and the `__export(require("a"))` of tsc before 3.9 */
export function exportStar({ is, args: [source, target] }: Call): Finding | undefined {
  return is("exportStar") ? source && { kind: "export-all", source, target } : undefined;
}

/** `_interopRequireDefault(require("a"))` */
export function interop({ is, args: [module] }: Call): Finding | undefined {
  return is("interop") && module ? { kind: "interop", module } : undefined;
}

/** `_createClass(Shape, [{ key: "area", get: … }], [{ key: "parse", value: … }])`, under any of the helper's names. */
export function createClass({ callee, args: [target, ...lists] }: Call): Finding | undefined {
  if (!target || !ts.isIdentifier(target) || !lists.some(ts.isArrayLiteralExpression)) return undefined;
  if (!/create_?class/i.test(callee.getText())) return undefined;
  return { kind: "member-lists", target, instance: listedIn(lists[0]), statics: listedIn(lists[1]) };
}

function listedIn(list: ts.Expression | undefined): ListedMember[] {
  const elements: readonly ts.Expression[] = list && ts.isArrayLiteralExpression(list) ? list.elements : [];
  return elements.filter(ts.isObjectLiteralExpression).flatMap((descriptor) => {
    const [first] = descriptor.properties;
    const isKey = first && ts.isPropertyAssignment(first) && plainName(first.name) === "key";
    return isKey ? { key: first.initializer, descriptor } : [];
  });
}
