// `goog.module("a.b")` and `goog.provide("a.b")`
import { ts } from "ts-morph";
import { createDeclaration, type Declaration } from "../../model/declarations.js";
import { LIMITS } from "../../model/limits.js";
import { dottedNames } from "../../syntax/nodes.js";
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

/** Says that the code gives a member its value. Returns whether `goog.provide` alone had declared it. */
export const closeNamespace = (scan: FileScan, member: Declaration): boolean => opened(scan).delete(member);
