// Export lists, `export default` and `export *`.
import { StructureKind } from "ts-morph";
import { selfType } from "../../model/build-types.js";
import { type Declaration, isType } from "../../model/declarations.js";
import { isTypeName } from "../../model/names.js";
import type { FilePlan, PublicExport } from "../../model/project.js";
import type { ExportTarget } from "../../model/types.js";
import { namesOfStatics } from "./local-names.js";
import type { Parts } from "./parts.js";
import { commentOf, specifierName } from "../../model/quoting.js";
import type { Statement } from "./structure-printer.js";

/** Export lists for what is not exported where it is declared. In a namespace, a list cannot name another module. */
export function exportStatements(parts: Parts, exports: PublicExport[], isInNamespace: boolean): Statement[] {
  const statements: Statement[] = [];
  const lists = new Map<string, { moduleSpecifier?: string; isTypeOnly?: boolean; namedExports: string[] }>();
  const listed = new Set<string>();
  for (const each of exports) {
    const { name, target, typeOnly, doc } = each;
    const exported = parts.text.mark(specifierName(name), { export: each });
    const origin = isInNamespace ? undefined : originOf(parts, target);
    if (origin && origin.name === undefined) {
      statements.push({
        kind: StructureKind.ExportDeclaration,
        ...parts.comment(doc),
        namespaceExport: exported,
        isTypeOnly: typeOnly,
        ...parts.from(origin.specifier),
      });
      continue;
    }
    const local = origin ? specifierName(origin.name!) : parts.spelling.binding(target, true);
    if (listed.has(`${origin?.specifier} ${local} ${name}`)) continue;
    listed.add(`${origin?.specifier} ${local} ${name}`);
    if (name === "default" && !origin && !typeOnly && !doc && !isInNamespace) {
      statements.push({
        kind: StructureKind.ExportAssignment,
        isExportEquals: false,
        expression: parts.text.mark(local, { export: each }),
      });
      continue;
    }

    const comment = doc && parts.spelling.showsDocs ? `${commentOf(doc)}\n` : "";
    const key = `${origin?.specifier} ${Boolean(typeOnly)}`;
    if (!lists.has(key))
      lists.set(key, { isTypeOnly: typeOnly, ...(origin && parts.from(origin.specifier)), namedExports: [] });
    const entry = local === specifierName(name) ? exported : `${local} as ${exported}`;
    lists.get(key)!.namedExports.push(comment + entry);
  }
  return [
    ...[...lists.values()].map((list): Statement => ({
      kind: StructureKind.ExportDeclaration,
      ...list,
      namedExports: parts.list(list.namedExports),
    })),
    ...statements,
  ];
}

/** The module that a target can be re-exported from, with its name there. No name means the whole module. */
function originOf({ spelling }: Parts, target: ExportTarget): { specifier: string; name?: string } | undefined {
  // `export * as` refuses a module that is `export =`, where `import * as` does not.
  if (target.kind === "module")
    return spelling.assignsDefault(target.file) ? undefined : { specifier: spelling.module(target.file) };
  if (target.kind === "library") {
    const { specifier, path, style, directive } = target.name;
    if (directive) spelling.imports.reference(directive.kind, directive.value);
    return path.length === 0 && style !== "import" ? undefined : { specifier: specifier!, name: path[0] };
  }
  if (spelling.locals.of.has(target.declaration)) return undefined;
  const address = spelling.arrangement.addressOf(target.declaration);
  return "global" in address || address.name === null
    ? undefined
    : { specifier: spelling.specifierOf(address.output), name: address.name };
}

/** The namespace that merges with `holder`. A type that shares its name with a member of that cannot be in a list. */
export function namespaceStatements(parts: Parts, holder: Declaration, exports: PublicExport[]): Statement[] {
  const shared = namesOfStatics(holder, exports);
  const aliases: Statement[] = [];
  const listed = exports.filter(({ name, target }) => {
    if (!shared.has(name) || target.kind !== "declared" || !isType(target.declaration) || !isTypeName(name))
      return true;
    aliases.push({
      kind: StructureKind.TypeAlias,
      isExported: true,
      name,
      typeParameters: parts.typeParameters(target.declaration, "type"),
      type: parts.type(selfType(target.declaration)),
    });
    return false;
  });
  return [...aliases, ...exportStatements(parts, listed, true)];
}

export function starStatements(parts: Parts, stars: FilePlan["stars"]): Statement[] {
  return stars.map((star) => {
    const directive = star.kind === "library" && star.name.directive;
    if (directive) parts.spelling.imports.reference(directive.kind, directive.value);
    return {
      kind: StructureKind.ExportDeclaration,
      ...parts.from(star.kind === "module" ? parts.spelling.module(star.file) : star.name.specifier!),
    };
  });
}
