import { ts } from "ts-morph";
import { contains } from "../../syntax/walk.js";
import type { Guard, Target } from "./facts.js";

/** What holds at one point of a body. */
export interface Surroundings {
  /** How many functions and classes lie between the body and this point. */
  depth: number;
  /** Those are all arrows, so `this` and `arguments` are the function's own. */
  sharesThis: boolean;
  /** What `this` is here, if that is known. */
  self?: Target;
  /** The nearest expression statement around this point. */
  statement?: ts.ExpressionStatement;
  guards: Guard[];
}

/** The surroundings of `node`'s children. `lent` is what a function was given as its `this`. */
export function enter(node: ts.Node, around: Surroundings, lent: Target | undefined): Surroundings {
  if (ts.isExpressionStatement(node)) return { ...around, statement: node };
  if (ts.isIfStatement(node) && around.depth === 0) {
    const added = GUARDS.filter(([guard, test]) => !around.guards.includes(guard) && contains(node.expression, test));
    return added.length ? { ...around, guards: [...around.guards, ...added.map(([guard]) => guard)] } : around;
  }
  if (ts.isArrowFunction(node)) return { ...around, depth: around.depth + 1 };
  const hasOwnThis = ts.isFunctionLike(node) || ts.isClassLike(node);
  return hasOwnThis ? { ...around, depth: around.depth + 1, sharesThis: false, self: lent } : around;
}

const GUARDS: [Guard, (partOfCondition: ts.Node) => boolean][] = [["called-with-new", asksForNew]];

/** `this instanceof A`, `new.target` */
function asksForNew(node: ts.Node): boolean {
  if (ts.isMetaProperty(node)) return node.keywordToken === ts.SyntaxKind.NewKeyword;
  const isInstanceTest = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  return isInstanceTest && node.left.kind === ts.SyntaxKind.ThisKeyword;
}
