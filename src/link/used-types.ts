// The project's types that an entry's signatures use, which its consumers must be able to name.
import { bare, typeOfDeclared } from "../model/build-types.js";
import { type Declaration, isType, isValue, rootOf } from "../model/declarations.js";
import { append } from "../model/lists.js";
import { isTypeName } from "../model/names.js";
import type { Project, PublicExport } from "../model/project.js";
import type { ExportTarget, TypeNode } from "../model/types.js";
import { ownTypes, visitType } from "../model/walk.js";

export interface Offer {
  /** What the entry exports, or is. */
  targets: ExportTarget[];
  /** The names that it has given to something. */
  taken: Set<string>;
  /** What a module that is used whole exports. */
  targetsOf(file: string): ExportTarget[];
}

/** The exports to add. Of two types with one name, the one that is fewer steps from the entry gets it, or neither. */
export function usedTypeExports(project: Project, { targets, taken, targetsOf }: Offer): PublicExport[] {
  const offered = new Set(targets.map((each) => (each.kind === "declared" ? each.declaration : undefined)));
  const decided = new Set(taken);
  const exports: PublicExport[] = [];
  for (const level of levelsOfTypes(targets, targetsOf)) {
    const byName = new Map<string, Declaration[]>();
    for (const type of new Set(level.map(withoutImports)))
      if (!offered.has(type) && !project.get(type.home.file)!.isNarrowed && mayBeExported(project, type))
        append(byName, type.name, type);
    for (const [name, [type, ...namesakes]] of byName) {
      if (!decided.has(name) && namesakes.length === 0)
        exports.push({ name, target: typeOfDeclared(type!), at: type!.at, typeOnly: isValue(type!) });
      decided.add(name);
    }
  }
  return exports.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The types that the targets name, then those that these name, and so on. */
function* levelsOfTypes(targets: ExportTarget[], targetsOf: Offer["targetsOf"]): Generator<Declaration[]> {
  const seen = new Set<Declaration | string>();
  for (let level: TypeNode[] = targets; level.length > 0;) {
    const named: Declaration[] = [];
    const next: TypeNode[] = [];
    const open = (declaration: Declaration): void => {
      if (seen.has(declaration) || !isPublic(declaration)) return;
      seen.add(declaration);
      for (const type of ownTypes(declaration)) next.push(type);
      for (const member of [...declaration.statics, ...declaration.instance])
        if (!member.name.startsWith("_")) open(member);
    };
    for (const root of level)
      visitType(root, (type) => {
        if (type.kind === "module" && !seen.has(type.file)) {
          seen.add(type.file);
          for (const target of targetsOf(type.file)) next.push(target);
        }
        if (type.kind !== "declared") return;
        if (!type.query) named.push(rootOf(type.declaration));
        open(type.declaration);
      });
    yield named;
    level = next;
  }
}

const isPublic = ({ privacy, meaning }: Declaration): boolean =>
  privacy.access !== "private" && !privacy.ignored && !privacy.internal && !meaning?.isMarkedPrivate;

function mayBeExported(project: Project, type: Declaration): boolean {
  const { format, handwritten, exports } = project.get(type.home.file)!.module;
  const isImportable =
    format !== "script" &&
    !type.meaning?.global &&
    (!handwritten || exports.some(({ declaration }) => declaration === type));
  const isNamed = !type.naming.anonymous && isTypeName(type.name) && !type.name.startsWith("_");
  return isType(type) && isPublic(type) && isNamed && isImportable && !type.naming.staysLocal;
}

/** `@typedef {import("./a.js").Shape} Shape` stands for the type that it imports. */
function withoutImports(type: Declaration): Declaration {
  const body = type.kind === "typedef" ? bare(type.type!) : undefined;
  const imported = body?.kind === "declared" && !body.query && !body.below?.length ? body : undefined;
  if (imported?.declaration.name !== type.name || imported.declaration.home.owner) return type;
  const passesItsOwn = imported.args.every((each) => bare(each).kind === "parameter");
  return passesItsOwn && imported.declaration !== type ? withoutImports(imported.declaration) : type;
}

/** Whether a namespace that merges with the declaration can hold a class as a type alone, and leave it as it is. */
export function mergesWithClasses({ kind, statics }: Declaration): boolean {
  return kind === "class" || (kind === "function" && !statics.some(({ computed }) => computed));
}
