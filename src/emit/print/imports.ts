// The names that one output file uses, and the imports and references that bring them in.
import { StructureKind } from "ts-morph";
import { isBindable, isTypeName, toBindable, uniqueName } from "../../model/names.js";
import type { Parts } from "./parts.js";
import { directiveValue, quote, specifierName } from "../../model/quoting.js";
import type { Statement } from "./structure-printer.js";

/** A name that a module exports, or the module as a whole, by `import * as` or by `require`. */
export type Imported = { name: string } | { whole: "namespace" | "require" };

export class Imports {
  readonly #bySpecifier = new Map<string, Map<string, { imported: Imported; local: string }>>();
  readonly #aliases = new Map<string, string>();
  readonly #globals = new Set<string>();
  readonly #references = new Set<string>();

  /** `taken` holds the names that the file declares, and gains those that it imports. */
  constructor(readonly taken: Set<string>) {}

  /** The local name of an import. */
  bind(specifier: string, imported: Imported, wanted: string): string {
    const bindings = this.#bySpecifier.get(specifier) ?? new Map<string, { imported: Imported; local: string }>();
    this.#bySpecifier.set(specifier, bindings);
    const key = "name" in imported ? `.${imported.name}` : imported.whole;
    if (!bindings.has(key)) {
      bindings.set(key, { imported, local: this.take(wanted) });
    }
    return bindings.get(key)!.local;
  }

  /** One name for `A.B`, where the syntax allows no dot. */
  alias(names: string[]): string {
    const path = names.join(".");
    if (names.length > 1 && !this.#aliases.has(path)) this.#aliases.set(path, this.take(`_${names.at(-1)}`));
    return this.#aliases.get(path) ?? path;
  }

  /** A name that nothing else in the file has. */
  take(wanted: string): string {
    const local = uniqueName(
      toBindable(wanted),
      (name) => this.taken.has(name) || this.#globals.has(name) || !isTypeName(name),
    );
    this.taken.add(local);
    return local;
  }

  /** An import for what the module declares globally. */
  load(specifier: string): void {
    if (!this.#bySpecifier.has(specifier)) this.#bySpecifier.set(specifier, new Map());
  }

  /** A global's name, in a form that no name of the file's own can capture. */
  global(name: string): string[] {
    if (this.taken.has(name)) return ["globalThis", name];
    this.#globals.add(name);
    return [name];
  }

  reference(kind: "types" | "path" | "lib", value: string): void {
    const quoted = directiveValue(value);
    if (quoted) this.#references.add(`/// <reference ${kind}=${quoted} />`);
  }

  directives(): string[] {
    return [...this.#references].sort();
  }

  statements(parts: Parts): Statement[] {
    const isRelative = (specifier: string): number => Number(specifier.startsWith("."));
    const sorted = [...this.#bySpecifier].sort(([a], [b]) => isRelative(a) - isRelative(b) || (a < b ? -1 : 1));
    const imports = sorted.flatMap(([specifier, bindings]) => {
      const from = parts.from(specifier);
      const statements: Statement[] = [];
      const names: string[] = [];
      let defaultImport: string | undefined;
      for (const { imported, local } of bindings.values()) {
        if (!("name" in imported)) {
          // ts-morph has no structure for `import … = require()`.
          statements.push(
            imported.whole === "require" && !from.isTypeOnly
              ? parts.text.verbatim(`import ${local} = require(${quote(specifier)});`)
              : { kind: StructureKind.ImportDeclaration, ...from, namespaceImport: local },
          );
        } else if (imported.name === "default" && !from.isTypeOnly) defaultImport = local;
        else
          names.push(
            imported.name === local && isBindable(local) ? local : `${specifierName(imported.name)} as ${local}`,
          );
      }
      const namedImports = names.length ? [parts.text.verbatim(names.sort().join(", "))] : undefined;
      if (defaultImport || namedImports || (bindings.size === 0 && !from.isTypeOnly))
        statements.push({ kind: StructureKind.ImportDeclaration, ...from, defaultImport, namedImports });
      return statements;
    });
    return [
      ...imports,
      ...Array.from(this.#aliases, ([path, local]) => parts.text.verbatim(`import ${local} = ${path};`)),
    ];
  }
}
