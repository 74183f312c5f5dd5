// What is to be added to an override file, as a tree, and that tree as text: alone, or merged into what the author has.
import MagicString from "magic-string";
import { ts } from "ts-morph";
import { hasModifier, plainName } from "../syntax/nodes.js";

type Keyword = "class" | "interface" | "namespace" | "module" | "global";

const INDENT = "  ";

export const indented = (text: string, margin = INDENT): string => text.replace(/^(?=.)/gm, margin);

export class Block {
  typeParameters = "";
  readonly supertypes: string[] = [];
  /** By a key that says what each declares. A text is set only once it is spelt, which may add further items. */
  readonly items = new Map<string, Block | string>();

  /** The file itself is the block with no keyword. `prefix` is `export ` or `declare `, where one is needed. */
  constructor(
    readonly keyword?: Keyword,
    readonly name = "",
    readonly prefix = "",
  ) {}

  block(keyword: Keyword, name: string, prefix = ""): Block {
    const key = `${keyword} ${name}`;
    if (!this.items.has(key)) this.items.set(key, new Block(keyword, name, prefix));
    return this.items.get(key) as Block;
  }

  /** The first text for a key holds. */
  add(key: string, spell: () => string): void {
    if (this.items.has(key)) return;
    this.items.set(key, "");
    this.items.set(key, spell());
  }

  /** The number of declarations in it. */
  get size(): number {
    const own = this.typeParameters || this.supertypes.length > 0 ? 1 : 0;
    return [...this.items.values()].reduce((sum, each) => sum + (typeof each === "string" ? 1 : each.size), own);
  }

  get heritage(): string {
    return this.supertypes.length > 0 ? ` extends ${this.supertypes.join(", ")}` : "";
  }

  toString(): string {
    const body = printItems([...this.items.values()], this.keyword);
    const head = this.keyword === "global" ? "global" : `${this.keyword} ${this.name}`;
    return `${this.prefix}${head}${this.typeParameters}${this.heritage} ${body ? `{\n${indented(body)}\n}` : "{}"}`;
  }
}

/** Statements of several lines stand apart. Members do not. */
function printItems(items: (Block | string)[], within: Keyword | undefined): string {
  // TypeScript wants a namespace after the class or the function that it merges with.
  const isNamespace = (each: Block | string): boolean => typeof each !== "string" && each.keyword === "namespace";
  const texts = [...items.filter((each) => !isNamespace(each)), ...items.filter(isNamespace)]
    .map(String)
    .filter(Boolean);
  const standsApart = (text = ""): boolean => within !== "class" && within !== "interface" && text.includes("\n");
  return texts
    .map((text, at) => (at > 0 && (standsApart(text) || standsApart(texts[at - 1])) ? `\n${text}` : text))
    .join("\n");
}

/** Adds to the text, and removes nothing from it. */
export function mergeInto(edited: MagicString, source: ts.SourceFile, root: Block): void {
  const rest = mergeBlocks(edited, source.statements, root);
  if (rest) edited.append(`${gapAfter(source.text)}${rest}\n`);
}

export const gapAfter = (text: string): string =>
  text.trim() === "" || text.endsWith("\n\n") ? "" : text.endsWith("\n") ? "\n" : "\n\n";

/** Returns the items that have no block among the nodes. */
function mergeBlocks(edited: MagicString, nodes: readonly ts.Node[], { items, keyword }: Block): string {
  const written = new Set(nodes.flatMap(keysOf));
  const unwritten = [...items].flatMap(([key, item]) => (typeof item === "string" && written.has(key) ? [] : [item]));
  const rest = unwritten.filter((item) => {
    const node = typeof item === "string" ? undefined : nodes.find((each) => isBlockFor(each, item));
    if (node) mergeBlock(edited, node as BlockNode, item as Block);
    return !node;
  });
  return printItems(rest, keyword);
}

/** The keys of the items that a node has declared already. What is there stays, even if it has no effect. */
function keysOf(node: ts.Node): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(keysOf);
  if (ts.isConstructorDeclaration(node)) return ["constructor"];
  const name = plainName((node as ts.NamedDeclaration).name);
  if (name === undefined || ts.isModuleDeclaration(node) || ts.isImportEqualsDeclaration(node)) return [];
  if (ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node)) return [`type ${name}`];
  return [`${hasModifier(node, ts.SyntaxKind.StaticKeyword) ? "static" : "value"} ${name}`];
}

type BlockNode = ts.ClassDeclaration | ts.InterfaceDeclaration | (ts.ModuleDeclaration & { body: ts.ModuleBlock });

function isBlockFor(node: ts.Node, { keyword, name }: Block): boolean {
  if (ts.isClassDeclaration(node)) return keyword === "class" && node.name?.text === name;
  if (ts.isInterfaceDeclaration(node)) return keyword === "interface" && node.name.text === name;
  if (!ts.isModuleDeclaration(node) || !node.body || !ts.isModuleBlock(node.body)) return false;
  if (node.flags & ts.NodeFlags.GlobalAugmentation) return keyword === "global";
  return keyword === "module"
    ? JSON.stringify(node.name.text) === name
    : keyword === "namespace" && node.name.text === name;
}

function mergeBlock(edited: MagicString, node: BlockNode, block: Block): void {
  if (!ts.isModuleDeclaration(node)) {
    if (!node.typeParameters) edited.appendLeft(node.name!.end, block.typeParameters);
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const headEnd = node.typeParameters ? edited.original.indexOf(">", node.typeParameters.end) + 1 : node.name!.end;
    const written = base?.types.map((each) => each.getText()) ?? [];
    const added = block.supertypes.filter((each) => !written.includes(each));
    if (!base) edited.appendLeft(headEnd, block.heritage);
    else if (ts.isInterfaceDeclaration(node)) edited.appendLeft(base.end, added.map((each) => `, ${each}`).join(""));
  }
  const children = ts.isModuleDeclaration(node) ? node.body.statements : node.members;
  const rest = mergeBlocks(edited, children, block);
  if (!rest) return;
  const marginOf = (each: ts.Node): string =>
    /^[ \t]*/.exec(edited.original.slice(edited.original.lastIndexOf("\n", each.getStart()) + 1))![0];
  const close = node.end - 1;
  const end = edited.original.slice(0, close).trimEnd().length;
  const isOnOwnLine = edited.original.slice(end, close).includes("\n");
  const margin = isOnOwnLine && children[0] ? marginOf(children[0]) : marginOf(node) + INDENT;
  edited.appendLeft(end, `\n${indented(rest, margin)}${isOnOwnLine ? "" : `\n${marginOf(node)}`}`);
}
