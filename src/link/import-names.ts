// Settles the names by which the output's files import each other's declarations.
import { inferredSlot, typeOfDeclared } from "../model/build-types.js";
import { createDeclaration, type Declaration, isType, isValue } from "../model/declarations.js";
import { toBindable, uniqueName } from "../model/names.js";
import type { FilePlan, Selection } from "../model/project.js";
import { addTypeAlias, declaredIn } from "./plans.js";

export class ImportNamer {
  /** `imported` has the top-level declarations that another file names. */
  constructor(
    readonly selection: Selection,
    readonly imported: Set<Declaration>,
    readonly formats: string[] | undefined,
  ) {}

  nameAll(): void {
    const { files, typeOnly } = this.selection;
    for (const plan of files.values()) this.#nameImports(plan);
    if (typeOnly.size > 0) for (const plan of files.values()) this.#copyTypeOnly(plan);
  }

  /** Gives each declaration of a file the name by which other files import it. */
  #nameImports(plan: FilePlan): void {
    const { importNames } = this.selection;
    const { file, module } = plan.source;
    for (const { name, target } of plan.exports) {
      const own = declaredIn(file, target);
      if (own && (!importNames.has(own) || name === own.name)) importNames.set(own, name);
    }
    const whole = declaredIn(file, plan.assigned);
    if (whole) importNames.set(whole, null);
    if (module.format === "script" || module.handwritten) return;
    const unnamed = plan.declarations.filter((each) => this.imported.has(each) && !importNames.has(each));
    if (unnamed.length > 0) this.#exportForImporters(plan, unnamed, whole);
  }

  /** Exports, as types alone, the declarations that only other files' types need. `whole` is the file's `export =`. */
  #exportForImporters(plan: FilePlan, declarations: Declaration[], whole: Declaration | undefined): void {
    const taken = new Set([...plan.exports, ...(whole?.statics ?? [])].map(({ name }) => name));
    // `export =` of another module allows no further export, so it becomes an `export *`.
    const otherModule = plan.assigned?.kind === "module" ? plan.assigned : undefined;
    if (otherModule) {
      plan.stars = [...plan.stars, otherModule];
      plan.assigned = undefined;
    }
    for (const declaration of declarations) {
      // The other module may export the same name.
      if (otherModule) taken.add(declaration.name);
      const member = whole && this.#importableMember(plan, whole, declaration);
      const name = member?.name ?? uniqueName(toBindable(declaration.name), (each) => taken.has(each));
      taken.add(name);
      this.selection.importNames.set(declaration, name);
      if (member) continue;
      // A variable cannot merge with a namespace that holds a value, even as a type alone.
      const needsTypeAlias = whole?.kind === "variable" && isValue(declaration) && isType(declaration);
      const exported = needsTypeAlias ? addTypeAlias(this.selection, plan, declaration) : declaration;
      if (isValue(exported)) this.selection.typeOnly.add(declaration);
      plan.exports.push({ name, target: typeOfDeclared(exported), at: declaration.at, typeOnly: isValue(exported) });
    }
  }

  /** `exports.A = require("./b.js").parts.A` cannot re-export what is imported as a type alone, so it declares a copy. */
  #copyTypeOnly(plan: FilePlan): void {
    const { file } = plan.source;
    const { typeOnly, kept } = this.selection;
    plan.exports = plan.exports.flatMap((each) => {
      const original = each.target.kind === "declared" && !each.typeOnly ? each.target.declaration : undefined;
      if (!original || !typeOnly.has(original) || original.home.file === file) return each;
      const { name, at, doc } = original;
      const type = inferredSlot(at, typeOfDeclared(original));
      const value = createDeclaration("variable", name, at, { type, doc, readonly: true, home: { file } });
      plan.declarations.push(value);
      kept.add(value);
      const copies = isType(original) ? [value, addTypeAlias(this.selection, plan, original)] : [value];
      return copies.map((copy) => ({ ...each, target: typeOfDeclared(copy) }));
    });
  }

  /** The member of a module's whole value that is another name for a declaration. Only `export =` lets one be imported. */
  #importableMember({ source }: FilePlan, whole: Declaration, declaration: Declaration): Declaration | undefined {
    if (source.isEsm || this.formats?.includes("esm")) return undefined;
    return whole.statics.find((member) => {
      if (member.kind !== "alias" || !this.selection.kept.has(member)) return false;
      const { type } = member.type!;
      return type.kind === "declared" && type.declaration === declaration;
    });
  }
}
