// `let current = null`, `static current = null`: a name that gets its real value later, often inside a function.
import { ts } from "ts-morph";
import { holeSlot, unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType } from "../../model/declarations.js";
import { append } from "../../model/lists.js";
import {
  assignedValue,
  type Assignment,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFunctionCode,
  isNullish,
  plainName,
} from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { FileScan } from "../state/file-scan.js";
import { typeTag } from "../tags/tag-types.js";

interface Filling {
  value: ts.Expression;
  isInFunction: boolean;
}

/** Gives each such name the type of all that the file assigns to it. */
export function fillPlaceholders(scan: FileScan): void {
  const open = [...scan.placeholders].filter(
    ([each]) => scan.pending.has(each) && each.kind === "variable" && !hasWrittenType(each),
  );
  if (open.length === 0) return;
  const paths = pathsOf(scan);
  const fillings = fillingsIn(scan.source);
  for (const [declaration, start] of open) {
    const found = fillings.get(paths.get(declaration) ?? "") ?? [];
    const values = found.map(({ value }) => value);
    if (values.some((value) => !isNullish(value))) {
      const ranges = [...(start ? [start] : []), ...values].map((value) => scan.range(value));
      const orUndefined = !start && found.every(({ isInFunction }) => isInFunction);
      declaration.type = holeSlot(declaration.at, { kind: "values", ranges, orUndefined });
    }
    // Nothing here fills it, so it is there for consumers to fill.
    else if (start && declaration.type?.hole?.kind === "symbol") declaration.type = unwrittenSlot(declaration.at);
  }
}

/** How the code spells each variable and each static member of a class. */
function pathsOf({ module }: FileScan): Map<Declaration, string> {
  const withStatics = (owner: Declaration): [Declaration, string][] => [
    [owner, owner.name],
    ...owner.statics.map((member): [Declaration, string] => [member, `${owner.name}.${member.name}`]),
  ];
  return new Map(module.declarations.flatMap(withStatics));
}

/** By the path that is assigned to. A name that is declared twice is left out, since either may be meant. */
function fillingsIn(source: ts.SourceFile): Map<string, Filling[]> {
  const fillings = new Map<string, Filling[]>();
  const counts = new Map<string | undefined, number>();
  walk(source, false as boolean, (node, isInFunction) => {
    if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node))
      counts.set(plainName(node.name), (counts.get(plainName(node.name)) ?? 0) + 1);
    const path = isAssignment(node) && dottedNames(node.left)?.join(".");
    if (path) append(fillings, path, { value: assignedValue(node as Assignment), isInFunction });
    return isInFunction || ts.isFunctionLike(node);
  });
  for (const [name, count] of counts) if (name && count > 1) fillings.delete(name);
  return fillings;
}

/** `#current = null; get current() { return this.#current; }`. The compiler would keep the field at `null` alone. */
export function fillNullFields(scan: FileScan, { members }: ts.ClassLikeDeclaration): void {
  const fields = members
    .filter(ts.isPropertyDeclaration)
    .filter((each) => each.initializer && isNullish(each.initializer) && !typeTag(scan.docsOf(each).at(-1)));
  if (fields.length === 0) return;
  const values = new Map<string | undefined, ts.Expression[]>();
  for (const { name, initializer } of fields) {
    scan.module.outline.nullFields.push(scan.range(initializer!));
    if (!ts.isComputedPropertyName(name)) values.set(name.text, [initializer!]);
  }
  for (const member of members)
    walk(member, true, (node) => {
      if (isAssignment(node)) values.get(fieldName(node.left))?.push(assignedValue(node));
      return true;
    });
  for (const code of members.filter(isFunctionCode)) {
    const [only, other] = scan.bodies.factsOf(code as FunctionCode).returns;
    const given = only?.isCertain && !other ? values.get(fieldName(scan.bodies.nodeAt(only.value))) : undefined;
    if (!given || given.length < 2) continue;
    const { returns, async } = scan.signatureOf(code) ?? {};
    if (returns?.kind === "slot" && returns.hole && !async)
      returns.hole = { kind: "values", ranges: given.map((each) => scan.range(each)) };
  }
}

/** The `a` of `this.a`, and the `#a` of `this.#a`. */
function fieldName(node: ts.Node): string | undefined {
  return ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword
    ? node.name.text
    : undefined;
}
