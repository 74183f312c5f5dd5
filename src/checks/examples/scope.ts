// What the names that an example does not declare stand for.
import { specifierBetween } from "../../emit/index.js";
import { isValue } from "../../model/declarations.js";
import { append } from "../../model/lists.js";
import { isCapitalized, isIdentifier } from "../../model/names.js";
import { quote } from "../../model/quoting.js";
import type { ExportTarget } from "../../model/types.js";
import type { BuiltPackage, DeclaredModule } from "../output/index.js";
import type { Example } from "./find.js";
import type { NameUses } from "./names.js";

interface Export {
  module: DeclaredModule;
  /** `default` for a module's one value. */
  name: string;
  target: ExportTarget;
}

export class ExampleScope {
  readonly #entry: DeclaredModule | undefined;
  readonly #everywhere = new Map<string, Export[]>();

  /** The examples' files lie in `folder`. */
  constructor(
    readonly built: BuiltPackage,
    readonly folder: string,
  ) {
    this.#entry = built.moduleAt(".", "import");
    const sources = [...built.output.project.values()];
    const modules = new Map(sources.flatMap((each) => built.moduleOf(each) ?? []).map((each) => [each.path, each]));
    for (const module of modules.values())
      for (const [name, exported] of exportsOf(module)) append(this.#everywhere, name, exported);
  }

  specifierOf({ path }: DeclaredModule): string {
    return quote(this.built.settings.moduleName ?? specifierBetween(`${this.folder}/example.js`, path));
  }

  /** The statements that bring a name of the package into scope: none for a global. Nothing for any other name. */
  statementsFor(name: string, uses: NameUses, { source }: Example): string[] | undefined {
    const { ambient, globalName } = this.built.settings;
    if (ambient && name === globalName) return [];
    // A name in lower case from a far module is more likely a variable of the example's own.
    const found =
      this.#nearby(name, source && this.built.moduleOf(source)) ?? (isCapitalized(name) ? this.#sole(name) : undefined);
    return found && isMeant(found.target, name, uses) ? this.#import(found, name) : this.#asPackage(name, uses);
  }

  #nearby(name: string, own?: DeclaredModule): Export | undefined {
    const all = this.#everywhere.get(name) ?? [];
    return [own, this.#entry].flatMap((near) => all.filter(({ module }) => module.path === near?.path))[0];
  }

  /** Classic JSDoc has one scope, so a name that one value has is that value. */
  #sole(name: string): Export | undefined {
    const all = this.#everywhere.get(name) ?? [];
    return new Set(all.map(({ target }) => declarationOf(target) ?? target)).size === 1 ? all[0] : undefined;
  }

  #import({ module, name }: Export, local: string): string[] {
    if (!module.isGlobal) return [`import { ${name} as ${local} } from ${this.specifierOf(module)};`];
    const { globalName } = this.built.settings;
    return globalName ? [`const ${local} = ${globalName}.${local};`] : [];
  }

  /** `shop.open()`, in the package `shop` or `@shop/core` */
  #asPackage(name: string, { members, isCalled }: NameUses): string[] | undefined {
    const { name: packageName = "", settings } = this.built;
    const parts = packageName.split(/[@/]/).map(lettersOf);
    const isWhole = name === settings.globalName || lettersOf(name) === parts.at(-1);
    const entry = this.#entry;
    if (entry?.isGlobal || !(isWhole || parts.includes(lettersOf(name)))) return undefined;

    if (entry && isWhole) {
      const whole = entry.assigned ?? entry.exports.find((each) => each.name === "default")?.target;
      const hasAny = (list: { name: string }[]): boolean => list.some((each) => members.has(each.name));
      const from = this.specifierOf(entry);
      if (!entry.assigned && hasAny(entry.exports)) return [`import * as ${name} from ${from};`];
      const isUsed = whole && (isCalled || hasAny([...entry.exports, ...(declarationOf(whole)?.statics ?? [])]));
      return isUsed ? [`import ${name} from ${from};`] : undefined;
    }
    // A scope's name may gather several packages, so a member that this one lacks is left unchecked.
    const imports: string[] = [];
    const properties = [...members].map((member) => {
      const found = this.#nearby(member) ?? this.#sole(member);
      if (!found || found.module.isGlobal) return `${member}: null`;
      // Through a name of its own, the compiler's messages would call the value by that name.
      const holder = `${name}$${imports.length}`;
      const isWholeModule = found.module.assigned !== undefined && found.name === "default";
      imports.push(`import ${isWholeModule ? "" : "* as "}${holder} from ${this.specifierOf(found.module)};`);
      return `${member}: ${isWholeModule ? holder : `${holder}.${found.name}`}`;
    });
    return imports.length > 0 ? [...imports, `const ${name} = { ${properties.join(", ")} };`] : undefined;
  }
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_.]/g, "");

const declarationOf = (target: ExportTarget) => (target.kind === "declared" ? target.declaration : undefined);

/** A module's values, by the names that an example knows them by. */
function exportsOf(module: DeclaredModule): [string, Export][] {
  const { exports, assigned } = module;
  return [...exports, ...(assigned ? [{ name: "default", target: assigned }] : [])].flatMap(({ name, target }) => {
    const declaration = declarationOf(target);
    const known = name === "default" ? declaration?.name : name;
    const isUsable = known !== undefined && isIdentifier(known) && (!declaration || isValue(declaration));
    return isUsable ? [[known, { module, name, target }] as [string, Export]] : [];
  });
}

/** In `map.addLayer(…)`, `map` is the example's own variable, though the module exports a function of that name. */
function isMeant(target: ExportTarget, name: string, { isCalled, members }: NameUses): boolean {
  const declaration = declarationOf(target);
  const isFunction = declaration?.kind === "function" && !declaration.statics.some((each) => members.has(each.name));
  return isCalled || isCapitalized(name) || !isFunction;
}
