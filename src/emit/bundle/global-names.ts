// The names of a bundle whose declarations are global, and so cannot be exported under other names.
import { inferredSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, isType, isValue } from "../../model/declarations.js";
import { forwardingType } from "../../model/homes.js";
import { isTypeName } from "../../model/names.js";
import type { PublicExport } from "../../model/project.js";
import type { FileContents } from "../print/file.js";
import { Parts } from "../print/parts.js";
import { declarationStatements } from "../print/statements.js";
import type { Statement } from "../print/structure-printer.js";

/** The exports as the globals that they become. A default export keeps the name that it has in its code. */
export function withGlobalNames(contents: FileContents): FileContents {
  const exports = contents.assigned
    ? []
    : contents.exports.filter(({ name }) => name !== "default" && isTypeName(name));
  return { ...contents, exports };
}

/** A declaration has one name, so each further one is a constant and a type alias. */
export function otherNamesOf(parts: Parts, exports: PublicExport[], isTop: boolean): Statement[] {
  return exports.flatMap(({ name, target, at, doc }) => {
    const declared = target.kind === "declared" ? target.declaration : undefined;
    if (declared && parts.spelling.locals.of.get(declared) === name) return [];
    const value: Declaration = {
      ...createDeclaration("variable", name, at),
      readonly: true,
      doc,
      type: inferredSlot(at, target),
    };
    const twins = [
      ...(!declared || isValue(declared) ? [value] : []),
      ...(declared && isType(declared) ? [forwardingType(declared, name)] : []),
    ];
    return twins.flatMap((each) => declarationStatements(parts, each, { name, isExported: false, isTop }));
  });
}
