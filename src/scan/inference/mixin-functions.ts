// Where a function such as `(Base) => class extends Base {}` stands in the code.
import { ts } from "ts-morph";
import type { MixinFunction } from "../../model/code-index.js";
import { isFunctionCode, plainName } from "../../syntax/nodes.js";
import type { Bodies } from "../bodies/index.js";

/** The innermost function of `path`, if it makes a class from one of its parameters. */
export function asMixinFunction(path: ts.Node[], bodies: Bodies, source: ts.SourceFile): MixinFunction | undefined {
  const code = path.findLast(isFunctionCode);
  const index = code && bodies.factsOf(code).mixinBase;
  if (!code || index === undefined) return undefined;
  const names = code.parameters.map(({ name }, position) => plainName(name) ?? `pattern${position}`);
  const outer = path.slice(0, path.indexOf(code));
  const holder = outer.findLast((each) => ts.isVariableDeclaration(each) || ts.isFunctionLike(each));
  const statement = outer.findLast(ts.isStatement)?.getStart(source) ?? 0;
  const variable =
    holder && ts.isVariableDeclaration(holder)
      ? { start: holder.getStart(source), end: holder.end, statement }
      : undefined;
  return { start: code.getStart(source), end: code.end, index, names, variable };
}
