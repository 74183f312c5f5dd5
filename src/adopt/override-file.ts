// What one round adds to the override of one source: its declarations, and the imports and exports that they need.
import { posix } from "node:path";
import MagicString from "magic-string";
import { ts } from "ts-morph";
import { bare } from "../model/build-types.js";
import { type Declaration, isType } from "../model/declarations.js";
import { append } from "../model/lists.js";
import { isBindable, toBindable, uniqueName } from "../model/names.js";
import type { Source } from "../model/project.js";
import { specifierName } from "../model/quoting.js";
import { overrideName } from "../project/paths.js";
import { importBindings } from "../syntax/imports.js";
import { walk } from "../syntax/walk.js";
import { Block, gapAfter, indented, mergeInto } from "./blocks.js";
import { type Holder, isSource, type NewSide } from "./new-side.js";

/** An export's name, or the whole module in the form of `import a = require()` or of `import * as a`. */
export type Imported = { name: string } | { whole: "require" | "namespace" };

const WIDTH = 110;

export class OverrideFile {
  readonly path: string;
  readonly root = new Block();
  /** The libraries of TypeScript's that the old files asked for, and that its text needs. */
  readonly libs = new Set<string>();
  readonly #written: ts.SourceFile;
  /** The names that its text refers to so far, whose meaning a new import must not change. */
  readonly #words = new Set<string>();
  /** What each name means in this file, as a key. */
  readonly #meanings = new Map<string, string>();
  readonly #imports: { specifier: string; imported: Imported; local: string }[] = [];
  readonly #typeExports = new Map<string, string[]>();
  /** Statements such as `export = Name`. */
  readonly #closing = new Set<string>();

  constructor(
    readonly source: Source,
    readonly now: NewSide,
  ) {
    const existing = [...now.output.project.values()].find(({ overridden }) => overridden === source);
    this.path = existing?.file ?? overrideName(source.file);
    this.#written = ts.createSourceFile(this.path, existing?.text ?? "", ts.ScriptTarget.Latest, true);
    for (const statement of this.#written.statements) this.#noteImport(statement);
    walk(this.#written, true, (node) => {
      const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isTypeQueryNode(node) ? node.exprName : undefined;
      if (name) this.#words.add(name.getFirstToken()?.getText() ?? name.getText());
      return true;
    });
  }

  #noteImport(statement: ts.Statement): void {
    if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
      const { text } = statement.moduleReference.expression as ts.StringLiteral;
      this.#meanings.set(statement.name.text, keyOf(text, { whole: "require" }));
    }
    for (const { name, target } of ts.isImportDeclaration(statement) ? importBindings(statement) : []) {
      const imported: Imported = target.steps[0] ? { name: target.steps[0].name } : { whole: "namespace" };
      this.#meanings.set(name.text, keyOf(target.from!.specifier, imported));
    }
  }

  get size(): number {
    const closing = [...this.#closing].filter((each) => each.startsWith("export as"));
    return this.root.size + [...this.#typeExports.values()].flat().length + closing.length;
  }

  specifierOf({ file }: Source): string {
    const path = posix.relative(posix.dirname(this.source.file), file);
    return path.startsWith("../") ? path : `./${path}`;
  }

  /** The local name of an import. */
  import(specifier: string, imported: Imported, wanted: string): string {
    const key = keyOf(specifier, imported);
    const known = [...this.#meanings].find(([, meaning]) => meaning === key)?.[0];
    if (known) return known;
    const isUsed = (name: string): boolean =>
      this.#declares(name).some((each) => !onlyImports(each)) || this.#words.has(name);
    const local = uniqueName(toBindable(wanted), (name) => this.#meanings.has(name) || isUsed(name));
    this.#meanings.set(local, key);
    this.#imports.push({ specifier, imported, local });
    return local;
  }

  /** A name for a new type at the top of the file. One that the source has for a type would replace that. */
  freeName(wanted: string): string {
    const { module } = this.source;
    const plan = this.now.planOf(this.source);
    const whole = plan?.assigned?.kind === "declared" ? plan.assigned.declaration : undefined;
    const isTaken = (name: string): boolean =>
      this.#meanings.has(name) ||
      this.#words.has(name) ||
      this.#declares(name).some(isType) ||
      module.exports.some(
        (each) => each.name === name && (isType(each.declaration) || each.declaration.kind === "alias"),
      ) ||
      !!whole?.statics.some((each) => each.name === name && (isType(each) || each.kind === "alias"));
    const name = uniqueName(toBindable(wanted), isTaken);
    this.#meanings.set(name, "own");
    return name;
  }

  /** How to write a global, which one of the file's own names may hide. */
  global(name: string): string {
    const isProjects = ({ kind, target }: Declaration): boolean =>
      kind !== "alias" ||
      !target ||
      !("from" in target) ||
      this.source.resolutions.get(target.from?.specifier ?? "")?.kind === "file";
    const own = this.source.module.declarations.filter((each) => each.name === name && !each.naming.anonymous);
    const isHidden = (this.#meanings.get(name) ?? "global") !== "global" || own.some(isProjects);
    if (!isHidden) this.#meanings.set(name, "global");
    return isHidden ? `globalThis.${name}` : name;
  }

  #declares(name: string): Declaration[] {
    return this.source.module.declarations.filter(
      (each) => each.name === name && each.kind !== "alias" && !each.naming.anonymous,
    );
  }

  /** The name by which this file refers to a declaration of any source. */
  nameOf(declaration: Declaration): string {
    const { owner } = declaration.home;
    if (owner) return `${this.nameOf(owner)}.${declaration.name}`;
    const home = this.now.homeOf(declaration);
    if (home === this.source) {
      // Only a declaration in this file gives a name to what the source leaves without.
      if (declaration.naming.anonymous) this.#top("namespace", declaration);
      return this.#rootName(declaration);
    }
    const { name } = declaration;
    if (home.module.format === "script") return name;
    const exported = this.now.exportNameOf(declaration) ?? name;
    const imported: Imported = this.now.isWhole(declaration) ? { whole: "require" } : { name: exported };
    return this.import(
      this.specifierOf(home),
      imported,
      declaration.naming.anonymous ? nameFromPath(home.file, this.now.packageName) : name,
    );
  }

  #rootName(root: Declaration): string {
    if (!root.naming.anonymous && isBindable(root.name)) return root.name;
    const exported = this.now.isWhole(root) ? "default" : this.now.exportNameOf(root);
    if (exported && isBindable(exported)) return exported;
    return (
      this.#writtenWhole() ??
      uniqueName(nameFromPath(this.source.file, this.now.packageName), (name) => this.#declares(name).length > 0)
    );
  }

  #writtenWhole(): string | undefined {
    return this.#written.statements.find(ts.isExportAssignment)?.expression.getText();
  }

  /** The name and the opening word of a top-level statement that stands for one of the source's declarations. */
  head(root: Declaration): { name: string; prefix: string } {
    const name = this.#rootName(root);
    const exported = this.now.exportNameOf(root);
    const closing = this.now.isWhole(root) ? `export = ${name};` : exported === "default" && `export default ${name};`;
    if (closing && !this.#writtenWhole() && !this.#hasDefault()) this.#closing.add(closing);
    return { name, prefix: exported === name && !closing ? "export " : "declare " };
  }

  #hasDefault(): boolean {
    return this.#written.statements.some(
      (each) => ts.getCombinedModifierFlags(each as ts.DeclarationStatement) & ts.ModifierFlags.Default,
    );
  }

  #top(keyword: "class" | "interface" | "namespace", root: Declaration): Block {
    const { name, prefix } = this.head(root);
    return this.root.block(keyword, name, keyword === "interface" && prefix === "declare " ? "" : prefix);
  }

  /** The block that holds the members of one of the source's declarations. */
  blockOf(holder: Holder, keyword: "class" | "interface" | "namespace"): Block {
    if (isSource(holder)) return this.root;
    const { owner } = holder.home;
    return owner ? this.blockOf(owner, "namespace").block(keyword, holder.name) : this.#top(keyword, holder);
  }

  /** The block for what the source adds to the instances of another file's class. */
  blockInOtherFile(root: Declaration): Block {
    const specifier = JSON.stringify(this.specifierOf(this.now.homeOf(root)));
    return this.root.block("module", specifier, "declare ").block("interface", root.name);
  }

  /** `export type { name as exported } from "specifier"`, or without a specifier, of a name in this file. */
  exportType(specifier: string | undefined, name: string, exported: string): void {
    const entry = name === exported ? specifierName(name) : `${specifierName(name)} as ${specifierName(exported)}`;
    const from = specifier === undefined ? "" : ` from ${JSON.stringify(specifier)}`;
    const isListed = [...this.#typeExports.values()]
      .flat()
      .some((each) => each.split(" ").at(-1) === specifierName(exported));
    if (!isListed && !this.#exportsAlready(exported)) append(this.#typeExports, from, entry);
  }

  #exportsAlready(name: string): boolean {
    const lists = this.#written.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) => exportClause ?? []);
    return lists.some((list) => ts.isNamedExports(list) && list.elements.some((each) => each.name.text === name));
  }

  close(statement: string): void {
    this.#closing.add(statement);
  }

  /** The whole new text of the file. */
  text(): string {
    const written = this.#written;
    const edited = new MagicString(written.text);
    const imports = this.#importLines();
    const lastImport = written.statements.findLast(
      (each) => ts.isImportDeclaration(each) || ts.isImportEqualsDeclaration(each),
    );
    const lineEnd = lastImport && (ts.getTrailingCommentRanges(written.text, lastImport.end)?.at(-1) ?? lastImport).end;
    if (imports && lineEnd) edited.appendLeft(lineEnd, `\n${imports}`);
    else if (imports) edited.appendLeft(startOfCode(written), `${imports}\n\n`);
    mergeInto(edited, written, this.root);
    const libs = [...this.libs].filter(
      (lib) => !written.libReferenceDirectives.some(({ fileName }) => fileName === lib),
    );
    edited.prepend(libs.map((lib) => `/// <reference lib="${lib}" />\n`).join(""));

    const hasList = written.statements.some((each) => ts.isExportDeclaration(each) || ts.isExportAssignment(each));
    const closing = [
      ...[...this.#typeExports].map(([from, names]) => `export type ${list(names)}${from};`),
      ...this.#closing,
    ];
    const saysExports = closing.some((each) => !each.startsWith("export as") && each !== "export {};");
    const lines = closing.filter((each) => each !== "export {};" || !(hasList || saysExports));
    // Until it has a list of exports, a declaration file exports all that it declares.
    if (!hasList && lines.length > 0)
      for (const each of written.statements.filter(lacksExport)) edited.appendRight(each.getStart(), "export ");
    const text = edited.toString();
    return lines.length > 0 ? `${text}${gapAfter(text)}${lines.join("\n")}\n` : text;
  }

  #importLines(): string {
    const named = new Map<string, string[]>();
    const lines = this.#imports.flatMap(({ specifier, imported, local }): [string, string][] => {
      const from = JSON.stringify(specifier);
      if ("whole" in imported)
        return [
          [
            specifier,
            imported.whole === "require"
              ? `import ${local} = require(${from});`
              : `import type * as ${local} from ${from};`,
          ],
        ];
      if (imported.name === "default") return [[specifier, `import type ${local} from ${from};`]];
      append(named, specifier, imported.name === local ? local : `${specifierName(imported.name)} as ${local}`);
      return [];
    });
    for (const [specifier, names] of named)
      lines.push([specifier, `import type ${list(names)} from ${JSON.stringify(specifier)};`]);
    const order = ([specifier]: [string, string]): string => `${Number(specifier.startsWith("."))}${specifier}`;
    return lines
      .sort((a, b) => (order(a) < order(b) ? -1 : 1))
      .map(([, line]) => line)
      .join("\n");
  }
}

/** `@typedef {import("./a.js").A} A` */
function onlyImports({ kind, type }: Declaration): boolean {
  const body = kind === "typedef" && type ? bare(type) : undefined;
  return body?.kind === "declared" ? body.inline === true : body?.kind === "library" && body.name.style === "inline";
}

const keyOf = (specifier: string, imported: Imported): string => JSON.stringify([specifier, imported]);

export function list(names: string[]): string {
  const line = `{ ${names.toSorted().join(", ")} }`;
  return line.length < WIDTH - 40
    ? line
    : `{\n${indented(
        names
          .toSorted()
          .map((each) => `${each},`)
          .join("\n"),
      )}\n}`;
}

/** `parseDate` for `parse-date.js`, and the package's name for an index. */
function nameFromPath(file: string, packageName = "main"): string {
  const stem = posix.basename(file).replace(/\..*/, "");
  const name = stem === "index" ? posix.basename(packageName) : stem;
  return toBindable(name.replace(/[-.]+(.)/g, (_, letter: string) => letter.toUpperCase()));
}

/** After the comments that open a file, and before that of its first declaration. */
function startOfCode({ statements: [first], text }: ts.SourceFile): number {
  return first ? text.lastIndexOf("\n", first.getStart(undefined, true)) + 1 : text.length;
}

export function lacksExport(node: ts.Statement): boolean {
  const isOuter =
    ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.flags & ts.NodeFlags.GlobalAugmentation);
  const declares =
    ts.isVariableStatement(node) ||
    ("name" in node && !ts.isImportEqualsDeclaration(node) && !ts.isNamespaceExportDeclaration(node));
  return (
    declares &&
    !isOuter &&
    !ts.getModifiers(node as ts.HasModifiers)?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
  );
}
