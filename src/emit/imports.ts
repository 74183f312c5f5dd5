// The names that one output file uses, and the imports and references that bring them in.
import { StructureKind } from "ts-morph";
import { isBindable, isTypeName, toBindable, uniqueName } from "../model/names.js";
import { directiveValue, quote, specifierName } from "./quoting.js";
import type { Statement } from "./text.js";

/** A name that a module exports, or the module as a whole, by `import * as` or by `require`. */
export type Imported = { name: string } | { whole: "namespace" | "require" };

export class Imports {
  readonly #bySpecifier = new Map<string, Map<string, { imported: Imported; local: string }>>();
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
      const local = uniqueName(
        toBindable(wanted),
        (name) => this.taken.has(name) || this.#globals.has(name) || !isTypeName(name),
      );
      this.taken.add(local);
      bindings.set(key, { imported, local });
    }
    return bindings.get(key)!.local;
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

  statements(list: (entries: string[]) => string[]): Statement[] {
    const isRelative = (specifier: string): number => Number(specifier.startsWith("."));
    const sorted = [...this.#bySpecifier].sort(([a], [b]) => isRelative(a) - isRelative(b) || (a < b ? -1 : 1));
    return sorted.flatMap(([specifier, bindings]) => {
      const moduleSpecifier = unquoted(specifier);
      const statements: Statement[] = [];
      const namedImports: string[] = [];
      let defaultImport: string | undefined;
      for (const { imported, local } of bindings.values()) {
        if (!("name" in imported)) {
          // ts-morph has no structure for `import … = require()`.
          statements.push(
            imported.whole === "require"
              ? `import ${local} = require(${quote(specifier)});`
              : { kind: StructureKind.ImportDeclaration, moduleSpecifier, namespaceImport: local },
          );
        } else if (imported.name === "default") defaultImport = local;
        else
          namedImports.push(
            imported.name === local && isBindable(local) ? local : `${specifierName(imported.name)} as ${local}`,
          );
      }
      if (defaultImport || namedImports.length || bindings.size === 0)
        statements.push({
          kind: StructureKind.ImportDeclaration,
          moduleSpecifier,
          defaultImport,
          namedImports: namedImports.length ? list(namedImports.sort()) : undefined,
        });
      return statements;
    });
  }
}

/** ts-morph adds the quotes and escapes them, but nothing else. */
export function unquoted(specifier: string): string {
  return quote(specifier).slice(1, -1).replaceAll('\\"', "\\u0022");
}
