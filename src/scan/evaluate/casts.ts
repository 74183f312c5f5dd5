// What stands around a value: parentheses, casts, `Object.freeze` and the like.
import { ts } from "ts-morph";
import { functionPassedThrough } from "../../code/pass-through.js";
import { functionAround } from "../../code/scopes.js";
import { problem } from "../../diagnostics/catalogue.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import type { Slot } from "../../model/types.js";
import { asAccess, isEmptyLiteral, isFallback, isFunctionCode } from "../../syntax/nodes.js";
import { findingOf } from "../idioms/table.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace, foreignPath } from "../state/places.js";
import { slotOf, typeTag } from "../tags/tag-types.js";

/** A value without those. */
export interface Unwrapped {
  node?: ts.Node;
  cast?: Slot;
  isFrozen?: boolean;
  /** Its type is the compiler's to work out: `@type {const}`, `@satisfies`. */
  isOpaque?: boolean;
}

/** `docs` are those of the declaration that the value is given to. */
export function unwrap(scan: FileScan, start: ts.Node | undefined, docs: Doclet[]): Unwrapped {
  const value: Unwrapped = { node: start };
  while (value.node && ts.isExpression(value.node)) {
    const { node } = value;
    if (!isFunctionCode(node)) readCast(scan, value, node, docs);
    const locked = findingOf("lock", node);
    const literal = locked && ts.isObjectLiteralExpression(locked.target) ? locked.target : undefined;
    const inner = ts.isParenthesizedExpression(node)
      ? node.expression
      : (literal ?? literalBehind(scan, node) ?? functionPassedThrough(node));
    if (!inner) break;
    value.isFrozen ||= locked?.isFrozen === true;
    value.node = inner;
  }
  // `/** @type {const} */ const X = […]` has no meaning to TypeScript, but has a plain one to its author.
  const doclet = docs.at(-1);
  if (start && doclet && typeTag(doclet)?.type?.text === "const") {
    value.isOpaque = true;
    scan.module.outline.constValues.push(scan.range(start));
    scan.module.outline.signatureComments.push({ start: doclet.start, end: doclet.end });
  }
  return value;
}

/** `this.NS || { … }`, where an earlier script may have made the object, and `seal({ … })` with `@enum` on the literal. */
function literalBehind(scan: FileScan, node: ts.Expression): ts.Expression | undefined {
  const [only, other] = ts.isCallExpression(node) ? node.arguments : [];
  if (only && !other && isEnumLiteral(scan, only)) return only;
  if (!isFallback(node) || !ts.isObjectLiteralExpression(node.right) || isEmptyLiteral(node.right)) return undefined;
  const earlier = findPlace(scan, node.left)?.declaration;
  const path = earlier && foreignPath(earlier);
  const isGlobal = path !== undefined && !path.from && path.steps.length === 1;
  // Where `this` is `exports`, it has no such member yet.
  const isOfThis = !earlier && asAccess(node.left)?.holder.kind === ts.SyntaxKind.ThisKeyword && !functionAround(node);
  const isItself = earlier !== undefined && scan.pending.has(earlier);
  return isGlobal || isOfThis || isItself ? node.right : undefined;
}

export const isEnumLiteral = (scan: FileScan, node: ts.Node): boolean =>
  ts.isObjectLiteralExpression(node) && findTag(scan.docsOf(node).at(-1), "enum") !== undefined;

/** The outermost cast counts. */
function readCast(scan: FileScan, value: Unwrapped, node: ts.Expression, outerDocs: Doclet[]): void {
  const doclet = scan.docsOf(node).findLast((each) => !outerDocs.includes(each));
  if (!doclet) return;
  const isInParentheses = ts.isParenthesizedExpression(node);
  // In `/** @type {A} */ (a).b`, the cast is of `a` alone.
  if (!isInParentheses && scan.source.text[node.getStart(scan.source)] === "(") return;
  const cast = findTag(doclet, "type");
  if (cast?.type && !isInParentheses) {
    scan.module.problems.push(problem("cast-without-parentheses", scan.at(cast.offset)));
    scan.module.outline.bareCasts.push(scan.range(node));
  }
  if (value.cast || value.isOpaque) return;
  if (cast?.type?.text === "const" || findTag(doclet, "satisfies")) value.isOpaque = true;
  else if (cast?.type) value.cast = slotOf(scan, cast);
}
