// Babel prints a method's comment at the end of the code before it.
import { ts } from "ts-morph";
import type { Comment } from "./comments.js";
import { asAccess } from "./nodes.js";

/** The `pos` of the node that a comment describes. */
export function describedPosition(
  comment: Comment,
  source: ts.SourceFile,
  hasTag: (comment: Comment, tag: string) => boolean,
): number {
  const statement = statementInTheWay(comment, source.text);
  if (!statement) return comment.anchor;
  if (hasTag(comment, "param")) return statement.end;
  // A getter moves to a list at the end of its class, and leaves its comment above some other method.
  const block = comment.within.findLast((node) => node !== statement) ?? source;
  const mayBeGetters = block.forEachChild(passesList);
  return hasTag(comment, "returns") && !mayBeGetters ? statement.end : comment.anchor;
}

/** The statement whose semicolon follows the comment's own lines, or the `var proto = Shape.prototype;` below them. */
function statementInTheWay({ anchor, start, host, within }: Comment, text: string): ts.Node | undefined {
  if (host) return isPrototypeAlias(host) ? host : undefined;
  const around = within.at(-1);
  return around && ts.isExpressionStatement(around) && text.slice(anchor, start).includes("\n") ? around : undefined;
}

function isPrototypeAlias(node: ts.Node): boolean {
  const [only, other] = ts.isVariableStatement(node) ? node.declarationList.declarations : [];
  return !other && only?.initializer !== undefined && asAccess(only.initializer)?.name === "prototype";
}

/** `createClass(Shape, [{ key: "area", get: … }]);` */
function passesList(node: ts.Node): boolean {
  const call = ts.isExpressionStatement(node) ? node.expression : undefined;
  return call !== undefined && ts.isCallExpression(call) && call.arguments.some(ts.isArrayLiteralExpression);
}
