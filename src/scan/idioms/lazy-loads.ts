// Getters that load a module when they are first read.
import { ts } from "ts-morph";
import {
  asAccess,
  assignedValue,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFallback,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import type { IdiomContext } from "./findings.js";
import { asRequire } from "./loaders.js";

/** The `require("./a")` or `require("./a").B` that a function returns, at once or through a variable that keeps it. */
export function loadedBy(code: FunctionCode, { bodies }: IdiomContext): ts.Expression | undefined {
  const isLoad = (node: ts.Node): boolean => asRequire(asAccess(node)?.holder ?? node) !== undefined;
  const kept = new Map<string | undefined, ts.Expression>();
  walk(code.body ?? code, true, (node) => {
    if (isAssignment(node)) kept.set(dottedNames(node.left)?.join(), node.right);
    else if (ts.isVariableDeclaration(node) && node.initializer) kept.set(plainName(node.name), node.initializer);
    return true;
  });
  const loads = bodies.factsOf(code).returns.map(({ value: range }) => {
    const returned = withoutParentheses(bodies.nodeAt(range));
    const value = assignedValue(withoutParentheses(isFallback(returned) ? returned.right : returned));
    return isLoad(value) ? value : kept.get(dottedNames(value)?.join() ?? "");
  });
  const [first] = loads;
  return first && isLoad(first) && loads.every((each) => each === first) ? first : undefined;
}
