// What the code shows against the old types. A member that the scan did not find may still be there when the code runs.
import { ts } from "ts-morph";
import { type Declaration, isValue, type Side } from "../model/declarations.js";
import { isOpen } from "../model/homes.js";
import type { Project, Source } from "../model/project.js";
import { dottedNames, plainName } from "../syntax/nodes.js";
import { walk } from "../syntax/walk.js";
import { parseSource } from "../types/index.js";
import { type Holder, isSource } from "./new-side.js";

/** The ways in which one file may make members. */
interface Writes {
  /** `a.name = …`, and each string, which a loop or a helper may use as a name. */
  names: Set<string>;
  /** `this.name = …`, `{ name: … }` */
  keys: Set<string>;
  /** The last name of each object that is given members under computed names: `prototype` for `A.prototype[name] = …`. */
  filled: Set<string>;
}

const COPYING_HELPER = /^_*(assign|assignIn|extend|defaults|merge|mixin|applyMixins?|define\w*|set|exportStar)$/;
const INSTANCE = /^(this|self|_this|that|fn)$|proto/i;

export class Evidence {
  readonly #writes = new Map<string, Writes>();

  /** Whether the code may give a holder a member that its declaration lacks. */
  mayHave(project: Project, home: Source, holder: Holder, side: Side, name: string): boolean {
    if (isSource(holder) && holder.module.format === "esm") return false;
    return this.mentions(project, name, side) || this.isFilled(project, home, holder, side);
  }

  mentions(project: Project, name: string, side: Side): boolean {
    const has = ({ names, keys }: Writes): boolean => names.has(name) || (side === "instance" && keys.has(name));
    return [...project.values()].some((source) => has(this.#writesOf(source)));
  }

  /** Whether a file, or one that imports it and so can add to its exports, sets a member of this name. */
  setsByName(project: Project, home: Source, name: string): boolean {
    const reaching = [...project.values()].filter((each) => each === home || imports(each, home));
    return reaching.some((source) => this.#writesOf(source).names.has(name));
  }

  /** Whether the holder's file, or one next to it among the imports, gives it members under names that we cannot know. */
  isFilled(project: Project, home: Source, holder: Holder, side: Side): boolean {
    if (isSource(holder)) return this.#writesOf(home).filled.size > 0;
    if (isOpen({ declaration: holder, side })) return true;
    const isTarget = (name: string, source: Source): boolean =>
      side === "instance" ? INSTANCE.test(name) : name === holder.name || (source === home && name === "exports");
    const neighbours = [...project.values()].filter(
      (each) => each === home || imports(each, home) || imports(home, each),
    );
    return neighbours.some((source) => [...this.#writesOf(source).filled].some((name) => isTarget(name, source)));
  }

  #writesOf({ file, text, module }: Source): Writes {
    const isCode = !module.handwritten && !module.overrides;
    if (!this.#writes.has(file))
      this.#writes.set(file, writesIn(parseSource(file, isCode ? text : "", ts.ScriptKind.JSX)));
    return this.#writes.get(file)!;
  }
}

const imports = ({ resolutions }: Source, { file }: Source): boolean =>
  [...resolutions.values()].some((each) => each.kind === "file" && each.file === file);

function writesIn(source: ts.SourceFile): Writes {
  const writes: Writes = { names: new Set(), keys: new Set(), filled: new Set() };
  walk(source, true, (node) => {
    if (ts.isStringLiteralLike(node)) writes.names.add(node.text);
    if (ts.isObjectLiteralExpression(node))
      for (const { name } of node.properties) writes.keys.add(plainName(name) ?? "");
    const filled = filledBy(node);
    if (filled) writes.filled.add(lastNameOf(filled));
    const target = assignedBy(node);
    if (target && ts.isPropertyAccessExpression(target))
      (target.expression.kind === ts.SyntaxKind.ThisKeyword ? writes.keys : writes.names).add(target.name.text);
    return true;
  });
  return writes;
}

const assignedBy = (node: ts.Node): ts.Expression | undefined =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken ? node.left : undefined;

/** `target[name] = …`, `Object.assign(target, other)`, `Object.defineProperty(target, name, …)` */
function filledBy(node: ts.Node): ts.Expression | undefined {
  const isKnown = (each: ts.Node): boolean => ts.isLiteralExpression(each) || ts.isObjectLiteralExpression(each);
  const assigned = assignedBy(node);
  if (assigned && ts.isElementAccessExpression(assigned))
    return isKnown(assigned.argumentExpression) ? undefined : assigned.expression;
  if (!ts.isCallExpression(node) || !COPYING_HELPER.test(lastNameOf(node.expression))) return undefined;
  const [target, from] = node.arguments;
  return from && !isKnown(from) ? target : undefined;
}

function lastNameOf(node: ts.Expression): string {
  if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
  return ts.isPropertyAccessExpression(node) ? node.name.text : (dottedNames(node)?.at(-1) ?? "");
}

/** Whether the sources keep a member of this name from consumers. The output may have no trace of it. */
export function isHiddenIn(holder: Holder, side: Side, name: string): boolean {
  const isHidden = ({ privacy }: Declaration): boolean => privacy.access === "private" || privacy.ignored === true;
  // An export that only passes a name on is left out because of what it stands for.
  if (isSource(holder))
    return holder.module.exports.some((each) => each.name === name && !each.typeOnly && isValue(each.declaration));
  return holder[side].some(
    (each) => each.name === name && (isHidden(each) || each.privacy.internal || each.kind === "alias"),
  );
}

/** How the code itself contradicts an old type, if it does. A comment proves nothing. */
export function contradiction(declaration: Declaration, old: ts.Type, now: ts.Type): string | undefined {
  const isAsync = declaration.signatures.length > 0 && declaration.signatures.every(({ async }) => async);
  const results = old.getCallSignatures().map((each) => each.getReturnType());
  if (isAsync && results.length > 0 && results.every((each) => primitiveOf(each))) return "the code makes it async";
  const [before, after] = [primitiveOf(old), primitiveOf(now)];
  if (declaration.kind === "function") return before && "the code makes it a function";
  const isConstant = declaration.readonly && declaration.type?.origin === "inferred";
  const differs = before ? before !== after : results.length > 0;
  return isConstant && after && differs ? `the code makes it a ${after}` : undefined;
}

function primitiveOf({ flags }: ts.Type): string | undefined {
  if (flags & ts.TypeFlags.StringLike) return "string";
  if (flags & ts.TypeFlags.NumberLike) return "number";
  return flags & ts.TypeFlags.BooleanLike ? "boolean" : undefined;
}
