// `const a = b` is scanned as an alias. Where `a` cannot be declared as another name for `b`, it is a variable of its own.
import type { Declaration } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import type { Source } from "../../model/project.js";
import { visitDeclaration } from "../../model/walk.js";
import { declarationOf, type Entities } from "./entities.js";

export function declareCopies(entities: Entities, { module }: Source): void {
  if (module.handwritten) return;
  const settle = (declaration: Declaration): void => declareIfCopy(entities, declaration);
  for (const root of module.declarations) visitDeclaration(root, settle);
  // An export need not be among the file's declarations.
  for (const { declaration } of module.exports) settle(declaration);
  if (module.assigned) settle(module.assigned);
}

/** Makes a variable of an alias that only copies a value. It takes that value's comment if it has none. */
export function declareIfCopy(entities: Entities, alias: Declaration): void {
  // The value may be a copy itself, and a comment passes down such a chain from its start.
  const copies = new Map<Declaration, Declaration | undefined>();
  let each: Declaration | undefined = alias;
  while (each && !copies.has(each)) {
    const copied = entities.copiedBy(each);
    if (!copied) break;
    const original = declarationOf(copied);
    copies.set(each, original);
    each = original;
  }
  for (const [copy, original] of [...copies].reverse()) {
    becomeVariable(copy, copy.type);
    copy.target = undefined;
    copy.doc ??= original?.doc;
  }
}
