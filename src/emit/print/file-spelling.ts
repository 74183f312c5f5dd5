// How one output file names what other files and packages declare.
import { posix } from "node:path";
import { type Declaration, rootOf } from "../../model/declarations.js";
import { isIdentifier } from "../../model/names.js";
import type { DeclaredType, LibraryType, Member, ExportTarget, TypeNode } from "../../model/types.js";
import type { HelperType } from "./any-function.js";
import type { Imported, Imports } from "./imports.js";
import type { LocalNames } from "./local-names.js";
import type { Spelling } from "./print-type.js";
import { quote } from "../../model/quoting.js";
import type { FileText } from "./file-text.js";

/** Where another file declares something: under an exported name, as its `export =` (`null`), or as a global. */
export type Address = { output: string; name: string | null } | { output: string; global: string };

/** How the output files relate to each other. */
export interface Arrangement {
  addressOf(root: Declaration): Address;
  /** The file that has a source's exports. */
  outputOf(file: string): string;
  /** What stands for a whole module, where that has no file of its own. */
  bundled?(file: string): ExportTarget;
  /** Whether a source's default export has become its file's `export =`. */
  assignsDefault?(file: string): boolean;
  /** Whether a dependency's types must be imported as an ES module would do it. */
  isImportOnly?(specifier: string): boolean;
  isKept(declaration: Declaration): boolean;
  /** Whether other files can import a value only as a type. */
  isTypeOnly?(root: Declaration): boolean;
  showsDocs: boolean;
  showsPrivate: boolean;
  /** Object typedefs become interfaces, which consumers can augment. */
  typedefsAsInterfaces?: boolean;
  /** All that the file declares is global, or stands in a global namespace. */
  isAmbient?: boolean;
  /** The file is no script, but declares globals. */
  declaresGlobals?: boolean;
}

/** The parts of an arrangement that the settings and the format decide. */
export type EmitOptions = Pick<Arrangement, "typedefsAsInterfaces" | "isImportOnly">;

export const IMPORT_MODE = '{ "resolution-mode": "import" }';

/** The specifier by which the file `from` imports the declaration file `to`. */
export function specifierBetween(from: string, to: string): string {
  // Both paths are absolute and normal, which `posix.relative` would take most of its time to find out.
  let [folder, up] = [from.slice(0, from.lastIndexOf("/") + 1), ""];
  for (; !to.startsWith(folder); up += "../") folder = folder.slice(0, folder.slice(0, -1).lastIndexOf("/") + 1);
  return (up || "./") + to.slice(folder.length).replace(/\.d\.([cm]?)ts$/, ".$1js");
}

export function namesBelowRoot({ declaration, below = [] }: DeclaredType): string[] {
  const names = [...below];
  for (let each = declaration; each.home.owner; each = each.home.owner)
    names.unshift(...(each.home.side === "instance" ? ["prototype"] : []), each.name);
  return names;
}

/** Spells names for one output file, importing what it must. */
export class FileSpelling implements Spelling {
  /** The other output files that this one names. */
  readonly uses = new Set<string>();
  readonly showsDocs: boolean;
  readonly showsPrivate: boolean;
  /** The names of those that the file has used. */
  readonly helperTypes = new Map<HelperType, string>();
  readonly #names = new Map<Declaration, string[]>();
  readonly #inlineNames = new Map<Declaration, string[]>();

  /** A script cannot import without becoming a module, so it uses `import()` types. */
  constructor(
    readonly output: string,
    readonly arrangement: Arrangement,
    readonly locals: LocalNames,
    readonly imports: Imports,
    readonly text: FileText,
    readonly isScript: boolean,
  ) {
    this.showsPrivate = arrangement.showsPrivate;
    this.showsDocs = arrangement.showsDocs;
  }

  declared(type: DeclaredType): string[] {
    const root = rootOf(type.declaration);
    if (root.naming.isGlobalScope) {
      if (!this.locals.of.has(root)) this.reference(this.arrangement.addressOf(root).output);
      return namesBelowRoot(type);
    }
    const known = type.inline ? this.#inlineNames : this.#names;
    if (!known.has(root)) known.set(root, this.#nameOf(root, type.inline));
    const names = known.get(root)!;
    return root === type.declaration && !type.below ? names : [...names, ...namesBelowRoot(type)];
  }

  /** Whether the declaration is in another file that is a script, or is among the globals that this one declares. */
  isGlobal(declaration: Declaration): boolean {
    const root = rootOf(declaration);
    if (this.locals.of.has(root)) return this.arrangement.declaresGlobals === true;
    return "global" in this.arrangement.addressOf(root);
  }

  /** Whether an export list here would have its type alone. */
  isTypeOnly(declaration: Declaration): boolean {
    return !this.locals.of.has(declaration) && this.arrangement.isTypeOnly?.(declaration) === true;
  }

  #nameOf(root: Declaration, inline: boolean | undefined): string[] {
    const local = this.locals.of.get(root);
    if (local !== undefined) return this.isScript && this.locals.nested.has(local) ? ["globalThis", local] : [local];
    const address = this.arrangement.addressOf(root);
    if ("global" in address) {
      if (address.output !== this.output) this.reference(address.output);
      return this.imports.global(address.global);
    }
    const specifier = this.specifierOf(address.output);
    const { name } = address;
    if (this.isScript || (inline && (name === null || isIdentifier(name))))
      return [this.#importType(specifier), ...(name === null ? [] : [name])];
    return [
      this.imports.bind(
        specifier,
        name === null ? { whole: "require" } : { name },
        name === null || name === "default" ? root.name : name,
      ),
    ];
  }

  library({ name: { path, specifier, style, local, directive } }: LibraryType): string[] {
    if (directive) this.imports.reference(directive.kind, directive.value);
    const [first, ...rest] = path;
    if (specifier === undefined) return [...this.imports.global(first!), ...rest];
    if (style === "inline" || this.isScript) return [this.#importType(specifier), ...path];
    const imported: Imported =
      first === undefined ? { whole: style === "require" ? "require" : "namespace" } : { name: first };
    return [
      this.imports.bind(
        specifier,
        imported,
        local ?? (first === undefined || first === "default" ? posix.basename(specifier).replace(/^node:/, "") : first),
      ),
      ...rest,
    ];
  }

  /** In a script or among globals, the name would be one more global. */
  helperType(type: HelperType): string | undefined {
    if (this.isScript || !this.arrangement.showsDocs || this.arrangement.isAmbient) return undefined;
    if (!this.helperTypes.has(type)) this.helperTypes.set(type, this.imports.take(type));
    return this.helperTypes.get(type);
  }

  #importType(specifier: string): string {
    const mode = this.arrangement.isImportOnly?.(specifier) ? `, { with: ${IMPORT_MODE} }` : "";
    return `import(${quote(specifier)}${mode})`;
  }

  module(file: string): string {
    return this.specifierOf(this.arrangement.outputOf(file));
  }

  bundled(file: string): ExportTarget | undefined {
    return this.arrangement.bundled?.(file);
  }

  assignsDefault(file: string): boolean {
    return this.arrangement.assignsDefault?.(file) === true;
  }

  reference(output: string): void {
    this.uses.add(output);
    this.imports.reference("path", posix.relative(posix.dirname(this.output), output));
  }

  /** An identifier for a target, as an export list needs. */
  binding(target: ExportTarget, prefersRequire = false): string {
    if (target.kind === "declared") return this.declared({ ...target, inline: false }).join(".");
    if (target.kind === "library")
      return this.library({ ...target, name: { ...target.name, style: importableStyle(target) } }).join(".");
    const bundled = this.bundled(target.file);
    if (bundled) return this.binding(bundled, prefersRequire);
    const specifier = this.module(target.file);
    const whole = prefersRequire && !this.assignsDefault(target.file) ? "require" : "namespace";
    return this.imports.bind(specifier, { whole }, nameOfModule(specifier));
  }

  mark(text: string, type: TypeNode): string {
    return this.text.traces ? this.text.mark(text, { type }) : text;
  }

  markName(text: string, declaration: Declaration): string {
    return this.text.markName(text, declaration);
  }

  markMember(text: string, member: Member): string {
    return this.text.mark(text, { member });
  }

  specifierOf(output: string): string {
    this.uses.add(output);
    return specifierBetween(this.output, output);
  }
}

/** A folder's index is named after the folder. */
function nameOfModule(specifier: string): string {
  const name = posix.basename(specifier).replace(/\..*/, "");
  const folder = posix.basename(posix.dirname(specifier));
  return name === "index" && !folder.startsWith(".") ? folder : name;
}

/** `import()` types cannot stand in `extends` or in an export list. */
export function importableStyle({ name: { style, path } }: LibraryType): LibraryType["name"]["style"] {
  return style !== "inline" ? style : path.length ? "import" : "require";
}
