// The names of a bundle whose declarations are global, and so cannot be exported under other names.
import { StructureKind } from "ts-morph";
import type { LibraryType } from "../../model/types.js";
import { inferredSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, isType, isValue } from "../../model/declarations.js";
import { forwardingType } from "../../model/homes.js";
import { isIdentifier, isTypeName, toBindable, uniqueName } from "../../model/names.js";
import type { PublicExport } from "../../model/project.js";
import { specifierName } from "../../model/quoting.js";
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
    if (target.kind === "library" && isNamedExport(target))
      return parts.text.verbatim(importAlias(parts, name, target));
    const value: Declaration = {
      ...createDeclaration("variable", name, at),
      readonly: true,
      doc,
      // A copy, since repair may change it in place.
      type: inferredSlot(at, { ...target }),
    };
    const twins = [
      ...(!declared || isValue(declared) ? [value] : []),
      ...(declared && isType(declared) ? [forwardingType(declared, name)] : []),
    ];
    return twins.flatMap((each) => declarationStatements(parts, each, { name, isExported: false, isTop }));
  });
}

const isNamedExport = ({ name: { specifier, path } }: LibraryType): boolean =>
  specifier !== undefined && path.length > 0 && path[0] !== "default" && path.every(isIdentifier);

/** A dependency's export may be a value, a type or both, and only an import alias passes on whichever it is. */
function importAlias({ spelling }: Parts, name: string, target: LibraryType): string {
  const style = target.name.style === "require" ? "require" : "import";
  const whole = spelling.library({ ...target, name: { ...target.name, path: [], local: undefined, style } });
  return `export import ${name} = ${[...whole, ...target.name.path].join(".")};`;
}

/** A global cannot stand in a namespace's export list, so the namespace exports a copy that has another name. */
export function copiesOfGlobals(parts: Parts, exports: PublicExport[]): Statement[] {
  const { taken } = parts.spelling.locals;
  const copies = exports.map((each) => ({
    ...each,
    name: uniqueName(`_${toBindable(each.name)}`, (name) => taken.has(name)),
  }));
  const list = copies.map(({ name }, at) => `${name} as ${specifierName(exports[at]!.name)}`);
  return [
    ...otherNamesOf(parts, copies, false),
    { kind: StructureKind.ExportDeclaration, namedExports: parts.list(list) },
  ];
}
