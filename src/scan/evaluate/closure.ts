// `goog.module("a.b")` and `goog.provide("a.b")`
import { ts } from "ts-morph";
import { createDeclaration, type Declaration, type Place } from "../../model/declarations.js";
import { LIMITS } from "../../model/limits.js";
import { type asAccess, dottedNames } from "../../syntax/nodes.js";
import type { FindingOf } from "../idioms/findings.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";

/** Namespaces that `goog.provide` has opened. The code may still give one a value of another kind. */
const opened = fileTable(() => new Set<Declaration>());

/** The names that are whole statements at the top, as `a.b.Name;` is. */
const bareNames = fileTable(({ source }) => {
  const statements = source.statements.filter(ts.isExpressionStatement);
  return new Set(statements.map(({ expression }) => dottedNames(expression)?.join(".")));
});

export function declareClosureName(scan: FileScan, { id, isModule }: FindingOf<"closure-declaration">): void {
  scan.module.isClosure = true;
  if (!isModule) return openNamespace(scan, id);
  scan.module.names.push(id.text);
  scan.isClosureModule = true;
  scan.usesCommonJs = true;
}

function openNamespace(scan: FileScan, id: ts.StringLiteralLike): void {
  const names = id.text.split(".");
  // `a.b.Name;` under a `@typedef` is a type, and no namespace.
  if (bareNames(scan).has(id.text)) names.pop();
  let owner = scan.globals;
  for (const name of names.slice(0, LIMITS.typeNesting)) {
    const variable = owner === scan.globals ? scan.places.named(name)?.declaration : undefined;
    let namespace = variable ?? scan.members.value(owner.statics, name);
    if (!namespace) {
      namespace = createDeclaration("object", name, scan.at(id));
      owner.statics.push(namespace);
      opened(scan).add(namespace);
    }
    owner = namespace;
  }
}

/** The dotted names that the code assigns members to. */
const valueHolders = fileTable(({ places }) => {
  const targets = places.file.lists.assignments.map(({ left }) => left);
  return new Set(targets.map((each) => dottedNames(each)?.slice(0, -1).join(".")));
});

export const holdsValues = (scan: FileScan, ...names: string[]): boolean => valueHolders(scan).has(names.join("."));

/** `a.Order;` under a `@typedef` is an object too, if the code goes on with `a.Order.Size = …`. */
export function openNameOfType(
  scan: FileScan,
  owner: Place,
  { holder, name, key }: NonNullable<ReturnType<typeof asAccess>>,
): void {
  const members = owner.declaration[owner.side];
  const isObject = holdsValues(scan, ...(dottedNames(holder) ?? []), name);
  if (isObject && !scan.members.value(members, name)) members.push(createDeclaration("object", name, scan.at(key)));
}

/** Says that the code gives a member its value. Returns whether `goog.provide` alone had declared it. */
export const closeNamespace = (scan: FileScan, member: Declaration): boolean => opened(scan).delete(member);
