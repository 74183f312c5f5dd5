// The doclets of one file, named as JSDoc names them: by the syntax and the tags, whatever is exported.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
import type { Comment } from "../../syntax/comments.js";
import { ownDoclets } from "../../scan/index.js";
import { calleeName, isFunctionCode } from "../../syntax/nodes.js";
import { addCodeFacts, addEnumMember } from "./code-facts.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { type Naming, splitLongname, withPunctuation } from "./longnames.js";
import { ANONYMOUS, nameByTags, nameInCode, nameOfPath, type Surroundings } from "./naming.js";
import { type CodeSymbol, codeBelow, codeOf, kindOf, pathOf, symbolAt } from "./symbols.js";
import { applyTag } from "./tag-effects.js";

/** A doclet with what it was made from. */
export interface Entry {
  doclet: ExplainedDoclet;
  /** None for bare code; two for a class with its constructor, which comes last. */
  parts: Doclet[];
  symbol?: CodeSymbol;
}

export interface FileInput {
  source: ts.SourceFile;
  comments: Comment[];
  /** What `@file`, and `@module` without a name, name the file from. */
  rootDir: string;
  /** Whether code in a function gets a doclet even if no comment is near it. */
  wantsBareCode: boolean;
  read(comment: Comment): Doclet[];
  /** Gives the doclets that describe a symbol, which a plugin may replace. */
  onSymbol(symbol: CodeSymbol, parts: Doclet[]): Doclet[];
  /** Sees each doclet before those after it are named. One whose tags name nothing has an empty name. */
  onEntry(entry: Entry): void;
}

export class FileDoclets {
  readonly #waiting = new Map<number, Comment[]>();
  /** The symbol whose value a function, a class or a literal is. */
  readonly #owners = new Map<ts.Node, ExplainedDoclet>();
  /** What the members of a literal belong to, where that is not the literal itself. */
  readonly #lent = new Map<ts.Node, string>();
  #next = 0;
  #module?: string;

  constructor(readonly input: FileInput) {
    for (const comment of input.comments)
      this.#waiting.set(comment.anchor, [...(this.#waiting.get(comment.anchor) ?? []), comment]);
  }

  /** The walk keeps a stack of its own, since generated code nests deeper than the call stack allows. */
  walk(): void {
    const parents: ts.Node[] = [];
    const stack = [{ node: this.input.source as ts.Node, depth: 0, around: { variables: new Map() } as Surroundings }];
    for (let item = stack.pop(); item; item = stack.pop()) {
      const { node, depth, around } = item;
      parents.length = depth;
      this.#readFree(node.pos);
      if (around.function && this.#isOfNoUse(node)) continue;
      const symbol = symbolAt(node, parents);
      if (symbol) this.#readSymbol(symbol, around, parents.at(-1)!);
      const inside = this.#inside(node, around, parents.at(-1));
      parents.push(node);
      const children: ts.Node[] = [];
      ts.forEachChild(node, (child) => void (ts.isToken(child) || children.push(child)));
      for (const child of children.reverse()) stack.push({ node: child, depth: depth + 1, around: inside });
    }
    this.#readFree(Infinity);
  }

  /** Most of a file is code in functions that has no comment. */
  #isOfNoUse(node: ts.Node): boolean {
    const { comments, wantsBareCode } = this.input;
    return !wantsBareCode && ts.isBlock(node) && (comments[this.#next]?.start ?? Infinity) >= node.end;
  }

  #peek(anchor: number): Doclet[] {
    return (this.#waiting.get(anchor) ?? []).flatMap((comment) => this.input.read(comment));
  }

  #take(anchor: number): Doclet[] {
    const parts = this.#peek(anchor);
    this.#waiting.delete(anchor);
    return parts;
  }

  /** The comments before `position` that no code has claimed. */
  #readFree(position: number): void {
    const { comments } = this.input;
    for (; this.#next < comments.length && comments[this.#next]!.anchor < position; this.#next++) {
      for (const part of this.#take(comments[this.#next]!.anchor)) this.#add([part]);
    }
  }

  #readSymbol(symbol: CodeSymbol, around: Surroundings, parent: ts.Node): void {
    const { value, name, form, hosts } = symbol;
    const below = codeBelow(symbol);
    const groups = hosts.map((host) => this.#take(host.pos));
    const index = groups.findLastIndex((group) => ownDoclets(group, below).length > 0);
    const written = ownDoclets(groups[index] ?? [], below);
    for (const part of groups.flat()) if (!written.includes(part)) this.#add([part]);
    const own = this.input.onSymbol(symbol, written);

    const constructor = value && ts.isClassLike(value) ? value.members.find(ts.isConstructorDeclaration) : undefined;
    const above = constructor ? this.#take(constructor.pos) : [];
    const constructors = ownDoclets(above, { name: "constructor", opensFile: false, isImport: false });
    const versions = constructors.length
      ? constructors.map((each) => [...own.slice(-1), each])
      : own.map((each) => [each]);
    const inCode = nameInCode(symbol, around, this.#module);
    const doclets = (versions.length ? versions : [[]]).map((parts) => this.#add(parts, symbol, inCode, around));
    for (const part of above) if (!constructors.includes(part)) this.#add([part]);

    const doclet = doclets.at(-1)!;
    const holder = this.#owners.get(parent);
    if (holder?.isEnum && form === "member") addEnumMember(holder, doclet);
    // In `var A = exports.A = function () {}` the name with the comment, or else the last, owns the value.
    if (value && (this.#owners.get(value)?.undocumented ?? !this.#owners.has(value))) this.#owners.set(value, doclet);
    if (form === "local" || (form === "default" && symbol.key)) {
      const path = value && doclet.undocumented ? pathOf(value) : undefined;
      const isAlias = path !== undefined && /^this$|\.prototype$/.test(path);
      around.variables.set(name, (isAlias ? nameOfPath(path, around, this.#module) : doclet).longname);
    }
  }

  #add(parts: Doclet[], symbol?: CodeSymbol, inCode?: Naming, around?: Surroundings): ExplainedDoclet {
    const doclet = this.#unnamed(parts, symbol);
    if (!doclet.name && (doclet.kind === "file" || doclet.kind === "module")) {
      const path = posix.relative(this.input.rootDir, this.input.source.fileName);
      doclet.name = doclet.kind === "file" ? path : path.replace(/\.[cm]?jsx?$/, "");
    }
    if (symbol?.form === "member" && around?.holder && parts.some((part) => findTag(part, "constructs")))
      doclet.alias ??= around.holder.replace(/[.#]$/, "");
    if (inCode || doclet.name || doclet.alias) {
      const naming = nameByTags(doclet, inCode, this.#module);
      delete doclet.memberof;
      delete doclet.scope;
      Object.assign(doclet, naming);
      doclet.kind ||= symbol ? kindOf(symbol) : "member";
      if (doclet.kind === "member" && symbol?.isConstant) doclet.kind = "constant";
    }
    if (symbol) addCodeFacts(doclet, symbol, (parameter) => this.#peek(parameter.pos));
    if (doclet.kind === "module") this.#module = doclet.longname;
    const { longname } = doclet;
    this.input.onEntry({ doclet, parts, symbol });
    // As in JSDoc, members follow an owner that a plugin has moved, and not one that it has only renamed.
    return doclet.memberof || doclet.longname === longname ? doclet : { ...doclet, longname };
  }

  #unnamed(parts: Doclet[], symbol: CodeSymbol | undefined): ExplainedDoclet {
    const { source } = this.input;
    const [start, end] = symbol ? [symbol.node.getStart(source), symbol.node.end] : [parts[0]!.start, parts[0]!.end];
    const { line, character } = source.getLineAndCharacterOfPosition(start);
    const doclet: ExplainedDoclet = {
      comment: parts[0] ? source.text.slice(parts[0].start, parts[0].end) : "",
      meta: {
        range: [start, end],
        filename: posix.basename(source.fileName),
        lineno: line + 1,
        columnno: character,
        path: posix.dirname(source.fileName),
        code: symbol ? codeOf(symbol) : {},
      },
      name: "",
      longname: "",
      kind: "",
      ...(parts.length === 0 && { undocumented: true }),
    };
    for (const part of parts) {
      const description = part.description.trim();
      if (description) doclet[describesClass(part, symbol) ? "classdesc" : "description"] = description;
      // A constructor's parameters replace those in its class's comment.
      if (findTag(part, "param")) delete doclet.params;
      for (const tag of part.tags) applyTag(doclet, tag);
    }
    return doclet;
  }

  /** The surroundings of a node's children. */
  #inside(node: ts.Node, around: Surroundings, parent: ts.Node | undefined): Surroundings {
    if (ts.isCallExpression(node)) this.#noteLending(node, around);
    const owner = this.#owners.get(node);
    if (ts.isObjectLiteralExpression(node)) {
      const holder = this.#lendsOf(node) ?? this.#lent.get(node) ?? owner?.longname;
      return { ...around, holder: holder && (holder.endsWith("#") ? holder : `${holder}.`) };
    }
    if (ts.isClassLike(node)) {
      const holder = owner?.longname ?? node.name?.text ?? ANONYMOUS;
      return { ...around, holder, self: `${holder}#` };
    }
    if (!isFunctionCode(node)) return around;
    const longname = (ts.isConstructorDeclaration(node) ? this.#owners.get(parent!) : owner)?.longname ?? ANONYMOUS;
    const keepsThis = ts.isArrowFunction(node) || ts.isConstructorDeclaration(node);
    return { outer: around, variables: new Map(), function: longname, self: keepsThis ? around.self : selfOf(owner) };
  }

  /** `Object.defineProperties(A.prototype, { … })`, `Object.assign(A, { … })` */
  #noteLending(call: ts.CallExpression, around: Surroundings): void {
    const [target, ...sources] = call.arguments;
    const path = /^Object\.(assign|defineProperties)$/.test(calleeName(call) ?? "") && target && pathOf(target);
    if (path) for (const each of sources) this.#lent.set(each, nameOfPath(path, around, this.#module).longname);
  }

  #lendsOf(literal: ts.ObjectLiteralExpression): string | undefined {
    const parts = [literal.pos, literal.properties.pos].flatMap((anchor) => this.#peek(anchor));
    const tag = parts.map((part) => findTag(part, "lends")).find(Boolean);
    const written = tag?.subject ?? tag?.type?.text;
    return written && withPunctuation(written);
  }
}

/** JSDoc keeps the text above `class` apart from the constructor's. */
export function describesClass(part: Doclet, symbol: CodeSymbol | undefined): boolean {
  const value = symbol?.value;
  return value !== undefined && ts.isClassLike(value) && part.start < value.members.pos;
}

/** What `this` is in a function. */
function selfOf(owner: ExplainedDoclet | undefined): string {
  if (!owner) return `${ANONYMOUS}#`;
  if (typeof owner.this === "string") return `${owner.this}#`;
  const isMethod = owner.kind !== "class" && owner.scope === "instance";
  return `${isMethod ? splitLongname(owner.longname).memberof : owner.longname}#`;
}
