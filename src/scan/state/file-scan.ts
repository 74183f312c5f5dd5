import { ts } from "ts-morph";
import { bind } from "../../code/bind.js";
import type { Binding } from "../../code/scopes.js";
import type { Doclet } from "../../doclet/index.js";
import { holeSlot } from "../../model/build-types.js";
import {
  createDeclaration,
  type Declaration,
  type DeclarationKind,
  type Fields,
  NameIndex,
  type Place,
} from "../../model/declarations.js";
import { createModule, type FunctionOutline, type Module } from "../../model/modules.js";
import type { Position, Range } from "../../model/source.js";
import type { NamePath, Signature } from "../../model/types.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import type { TypeReader } from "../../types/index.js";
import { findLoaderUses, type LoaderUses } from "../idioms/loaders.js";
import type { CodeContext } from "../tags/context.js";
import { BindingPlaces, placeOf } from "./binding-places.js";
import { FileComments } from "./file-comments.js";
import type { ScanHooks } from "./hooks.js";

/** A function whose signature has been read. */
export interface ReadFunction {
  code: FunctionCode;
  outline?: FunctionOutline;
  doclet?: Doclet;
}

/** The working state that the rules of one file's scan share. Only `module` outlives it. */
export class FileScan extends FileComments implements CodeContext {
  readonly module: Module;
  readonly places: BindingPlaces;
  readonly loaders: LoaderUses;
  readonly members = new NameIndex();

  /** `window`, `globalThis`, or `this` at the top of a script. */
  readonly globals: Declaration;
  /** What `module.exports` is at this point of the code. */
  exports: Declaration;
  /** What it was at the start, and what `exports` is until that is assigned to. */
  readonly firstExports: Declaration;
  usesCommonJs = false;
  /** In a `goog.module`, `exports` stands for `module.exports`. */
  isClosureModule = false;
  usesEsModules = false;

  /** Functions that have code of their own. */
  readonly functions = new Map<Declaration, ReadFunction>();
  /** Names that have no value yet. */
  readonly pending = new Set<Declaration>();
  /** Stand-ins for things outside this file, by path. */
  readonly standIns = new Map<string, Declaration>();
  /** What must wait until the top-level code is read. Absent from then on. */
  afterBody?: (() => void)[] = [];
  /** Only for `fileTable`. */
  readonly tables = new Map<unknown, unknown>();

  constructor(
    readonly file: string,
    source: ts.SourceFile,
    readonly types: TypeReader,
    hooks?: ScanHooks,
  ) {
    super(source, hooks);
    this.module = createModule(file);
    this.places = new BindingPlaces(bind(source));
    this.loaders = findLoaderUses(source, this.places.file.lists);
    this.globals = createDeclaration("object", "globalThis", this.at(0));
    this.exports = createDeclaration("object", "_exports", this.at(0), { naming: { anonymous: true } });
    this.firstExports = this.exports;
  }

  at(where: number | ts.Node): Position {
    return { file: this.file, offset: typeof where === "number" ? where : where.getStart(this.source) };
  }

  range(node: ts.Node): Range {
    const range = { start: node.getStart(this.source), end: node.end };
    return ts.isIdentifier(node) && ts.isShorthandPropertyAssignment(node.parent)
      ? { ...range, isShorthand: true }
      : range;
  }

  isTopLevel(binding: Binding): boolean {
    return this.places.has(binding) || this.places.isGlobal(binding);
  }

  protected declaresValue(name: string): boolean {
    const declaration = this.places.named(name)?.declaration;
    return declaration !== undefined && declaration.kind !== "alias";
  }

  /** The implementation's signature, of a function that was read. */
  signatureOf(code: ts.Node): Signature | undefined {
    return this.module.outline.functions.findLast(({ end }) => end === code.end)?.signatures.at(-1);
  }

  /** Adds a name to the top of the file. */
  declare(kind: DeclarationKind, name: string, where: number | ts.Node, fields?: Fields): Declaration {
    const declaration = createDeclaration(kind, name, this.at(where), fields);
    this.module.declarations.push(declaration);
    return declaration;
  }

  /** A parameter or a local whose value only the compiler can know. A class may still extend it, so it is declared. */
  declareUnknown(name: ts.Identifier): Place {
    const at = this.at(name);
    const type = holeSlot(at, { kind: "symbol", offset: at.offset, extent: this.range(name) });
    return placeOf(this.declare("variable", name.text, name, { naming: { nested: true, anonymous: true }, type }));
  }

  /** The stand-in for something that is imported, or that no code in this file declares. */
  standIn(target: NamePath, where: number | ts.Node, onlyFor = ""): Declaration {
    const key = onlyFor + JSON.stringify(target);
    let alias = this.standIns.get(key);
    if (!alias) {
      const name = target.steps.at(-1)?.name ?? "";
      alias = createDeclaration("alias", name, this.at(where), { target, naming: { anonymous: true } });
      this.standIns.set(key, alias);
    }
    return alias;
  }
}
