// A file's doc comments, and the code that each describes.
import { ts } from "ts-morph";
import { type Doclet, findTag, readDoclets } from "../../doclet/index.js";
import { append, countUpTo, flatMap } from "../../model/lists.js";
import { type Comment, findDocComments } from "../../syntax/comments.js";
import { describedPosition } from "../../syntax/moved-comments.js";
import { calleeName, isFunctionValue, plainName } from "../../syntax/nodes.js";
import { type CodeBelow, ownDoclets } from "../tags/own-doclets.js";
import { restateMemberType } from "../tags/value-tags.js";
import type { ScanHooks } from "./hooks.js";

export abstract class FileComments {
  readonly comments: Comment[];
  /** Doclets that describe code which was read. */
  readonly claimed = new Set<Doclet>();
  readonly #byAnchor = new Map<number, Comment[]>();
  readonly #doclets = new Map<Comment, Doclet[]>();

  constructor(
    readonly source: ts.SourceFile,
    readonly hooks?: ScanHooks,
  ) {
    this.comments = hooks?.comments?.(source) ?? findDocComments(source);
    const hasTag = (comment: Comment, tag: string): boolean =>
      this.docletsIn(comment).some((doclet) => findTag(doclet, tag));
    for (const comment of this.comments) append(this.#byAnchor, describedPosition(comment, source, hasTag), comment);
  }

  /** Whether the top of the file declares a value of this name, and does not just import it. */
  protected abstract declaresValue(name: string): boolean;

  claim(doclets: Doclet[]): void {
    for (const doclet of doclets) this.claimed.add(doclet);
  }

  /** Whether a doc comment in `node`, or just before it, has the tag. */
  hasTagWithin({ pos, end }: ts.Node, tag: string): boolean {
    return this.commentsBetween(pos, end).some((each) => this.docletsIn(each).some((doclet) => findTag(doclet, tag)));
  }

  commentsBetween(from: number, to: number): Comment[] {
    const countBefore = (offset: number): number => countUpTo(this.comments, offset - 1, ({ start }) => start);
    return this.comments.slice(countBefore(from), countBefore(to));
  }

  docletsIn(comment: Comment): Doclet[] {
    let doclets = this.#doclets.get(comment);
    if (!doclets) {
      doclets =
        this.hooks?.doclets?.(comment, this.source) ??
        readDoclets(this.source.text.slice(comment.start, comment.end), comment.start);
      this.#doclets.set(comment, doclets);
    }
    return doclets;
  }

  /** The doclets that describe `node`, which declares `name`. */
  docsOf(node: ts.Node, name?: string): Doclet[] {
    // A comment may also stand between the decorators and what they decorate.
    const decorator = (node as ts.HasModifiers).modifiers?.findLast(ts.isDecorator);
    const comments = (decorator && this.#byAnchor.get(decorator.end)) ?? this.#byAnchor.get(node.pos);
    if (!comments) return [];
    const doclets = flatMap(comments, (comment) => this.docletsIn(comment));
    const own = ownDoclets(doclets, this.#codeBelow(node, name));
    const isMember = !ts.isVariableStatement(node) && !ts.isFunctionDeclaration(node) && !ts.isClassLike(node);
    if (isMember) for (const doclet of own) restateMemberType(doclet, name);
    return own;
  }

  #codeBelow(node: ts.Node, name: string | undefined): CodeBelow {
    const value = ts.isVariableStatement(node) ? node.declarationList.declarations[0]?.initializer : undefined;
    const functionValue = value && isFunctionValue(value) ? value : undefined;
    const code = ts.isFunctionDeclaration(node) ? node : functionValue;
    // What a call makes may be anything that its comment says.
    const isMade = value !== undefined && ts.isCallOrNewExpression(value);
    const isPlainDeclaration = code === node || (ts.isVariableStatement(node) && !isMade);
    return {
      name,
      opensFile: node.pos === 0,
      isNeighbour: (other) => isPlainDeclaration && this.declaresValue(other),
      isImport: value !== undefined && calleeName(value) === "require",
      parameters: code?.parameters.map((each) => plainName(each.name)),
    };
  }
}
