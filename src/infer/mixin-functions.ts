// `(Base) => class extends Base {}`. Unless `Base` is a type parameter, the compiler forgets its members.
import { ts } from "ts-morph";
import { anySignature, bare, holeSlot, isKeyword, isPlatformType, keyword, writtenSlot } from "../model/build-types.js";
import { countUpTo } from "../model/lists.js";
import { uniqueName } from "../model/names.js";
import type { Source } from "../model/project.js";
import { isSameType } from "../model/same-type.js";
import type { Range } from "../model/source.js";
import type { Signature, TypeNode, TypeParameter } from "../model/types.js";
import { parseSource } from "../types/typescript-parser.js";

export interface MixinFunction extends Range {
  /** The parameter that is extended. */
  index: number;
  names: string[];
  /** The variable whose value it is, or is wrapped in. */
  variable?: Range & { statement: number };
}

/** A class that extends something, and is not a statement at the top of its file. */
export const INNER_SUBCLASS = /(?<!^(?:export (?:default )?)?)\bclass(?:\s+[\w$]+)?\s+extends\b/m;

export function baseParameter(isTaken: (name: string) => boolean): TypeParameter {
  const signature = { ...anySignature(), returns: keyword("object") };
  return { name: uniqueName("TBase", isTaken), constraint: { kind: "function", construct: "abstract new", signature } };
}

/** Makes the mixin functions that the model knows generic in their base. Returns the others, for the copy to annotate. */
export function generalizeMixins(source: Source): MixinFunction[] {
  const { file, text, module } = source;
  if (module.handwritten || !INNER_SUBCLASS.test(text)) return [];
  return findMixinFunctions(source).filter((mixin) => {
    const { start, end, index, variable } = mixin;
    // The parameters of a module's wrapper are imports.
    if (module.outline.scopes.some((scope) => scope.end === end)) return false;
    const signatures = module.outline.functions.find((each) => each.end === end && each.start >= start)?.signatures;
    if (signatures?.length === 1 && saysLittle(signatures[0]!, index)) {
      const [signature] = signatures as [Signature];
      const at = { file, offset: start };
      const base = baseParameter((name) => signature.typeParameters.some((each) => each.name === name));
      const type = writtenSlot(at, { kind: "parameter", name: base.name });
      signature.typeParameters = [...(returnsItsBase(signature) ? [] : signature.typeParameters), base];
      signature.parameters = signature.parameters.with(index, { ...signature.parameters[index]!, type });
      signature.returns = holeSlot(at, { kind: "result", extent: { start, end } });
    }
    const wrapped = !signatures && module.declarations.find(({ at }) => at.offset === variable?.start);
    if (wrapped && wrapped.kind === "function" && wrapped.signatures.every(returnsItsBase)) {
      const type = holeSlot(wrapped.at, { kind: "symbol", offset: variable!.start, extent: variable! });
      Object.assign(wrapped, { kind: "variable", type, signatures: [] });
    }
    return !signatures;
  });
}

/** Whether its comment says no more than that it takes a class. */
export function saysLittle(signature: Signature, index: number): boolean {
  const { parameters, returns } = signature;
  const isAnyFunction = (type: TypeNode): boolean =>
    isKeyword(type, "any") ||
    isPlatformType(type, "Function") ||
    isSameType({ ...bare(type), construct: undefined } as TypeNode, { kind: "function", signature: anySignature() });
  const isInferred = !returns || (returns.kind === "slot" && returns.hole !== undefined);
  return (
    returnsItsBase(signature) ||
    (isInferred && parameters[index] !== undefined && isAnyFunction(parameters[index].type))
  );
}

/** Closure cannot say what a mixin adds, so its authors write `function(new:T)` for both the base and the result. */
function returnsItsBase({ parameters, returns }: Signature): boolean {
  const result = returns && bare(returns);
  const isConstructor = result?.kind === "function" && result.construct && result.signature.parameters.length === 0;
  return Boolean(isConstructor) && parameters.length === 1 && isSameType(parameters[0]!.type, result!);
}

function findMixinFunctions({ file, text }: Source): MixinFunction[] {
  const source = parseSource(file, text, ts.ScriptKind.JSX);
  const found = new Map<ts.Node, MixinFunction>();
  const path: ts.Node[] = [];
  const starts = Array.from(text.matchAll(new RegExp(INNER_SUBCLASS, "gm")), ({ index }) => index);
  const holdsSubclass = ({ pos, end }: ts.Node): boolean => (starts[countUpTo(starts, pos - 1, Number)] ?? end) < end;
  const visit = (node: ts.Node): void => {
    const base = ts.isClassLike(node) ? node.heritageClauses?.[0]?.types[0]?.expression : undefined;
    const code = base && path.findLast(ts.isFunctionLike);
    const names =
      code?.parameters.map(({ name }, index) => (ts.isIdentifier(name) ? name.text : `pattern${index}`)) ?? [];
    const index = code ? names.indexOf(innermostBase(base, code, names) ?? "") : -1;
    const outer = code ? path.slice(0, path.indexOf(code)) : [];
    if (code && index >= 0 && !found.has(code) && returnsClass(code, node)) {
      const holder = outer.findLast((each) => ts.isVariableDeclaration(each) || ts.isFunctionLike(each));
      const statement = outer.findLast(ts.isStatement)?.getStart(source) ?? 0;
      const variable =
        holder && ts.isVariableDeclaration(holder)
          ? { start: holder.getStart(source), end: holder.end, statement }
          : undefined;
      found.set(code, { start: code.getStart(source), end: code.end, index, names, variable });
    }
    path.push(node);
    ts.forEachChild(node, (child) => void (holdsSubclass(child) && visit(child)));
    path.pop();
  };
  visit(source);
  return [...found.values()];
}

const statementsOf = (code: ts.SignatureDeclaration): readonly ts.Statement[] =>
  "body" in code && code.body && ts.isBlock(code.body) ? code.body.statements : [];

/** The `Base` of `extends Other(Base)`, also through the function's own constants. */
function innermostBase(base: ts.Expression, code: ts.SignatureDeclaration, parameters: string[]): string | undefined {
  const locals = statementsOf(code).flatMap((each) =>
    ts.isVariableStatement(each) ? each.declarationList.declarations : [],
  );
  const seen = new Set<ts.Node>();
  for (let node: ts.Expression | undefined = base; node && !seen.has(node);) {
    seen.add(node);
    const name: string | undefined = ts.isIdentifier(node) ? node.text : undefined;
    if (name !== undefined && parameters.includes(name)) return name;
    if (ts.isParenthesizedExpression(node)) node = node.expression;
    else if (ts.isCallExpression(node)) node = node.arguments[0];
    else node = locals.find((each) => ts.isIdentifier(each.name) && each.name.text === name)?.initializer;
  }
  return undefined;
}

function returnsClass(code: ts.SignatureDeclaration, made: ts.Node): boolean {
  const result =
    statementsOf(code).findLast(ts.isReturnStatement)?.expression ?? ("body" in code ? code.body : undefined);
  if (!result || ts.isBlock(result)) return false;
  return (
    ts.isIdentifier(result) ||
    (result.pos <= made.pos && made.end <= result.end && !ts.isObjectLiteralExpression(result))
  );
}
