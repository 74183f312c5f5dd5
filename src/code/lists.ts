// The nodes that questions are asked about, so that no one need walk the tree to find them.
import type { ts } from "ts-morph";
import { countUpTo } from "../model/lists.js";
import type { FunctionCode } from "../syntax/nodes.js";

export type Invocation = ts.CallExpression | ts.NewExpression;
export type Exit = ts.ReturnStatement | ts.ThrowStatement | ts.BreakOrContinueStatement;
export type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration;

/** Each list holds all such nodes of one file, in the order in which they start. */
export class NodeLists {
  /** Names of any role, `import`, and the `"b"` of `a["b"]`. */
  readonly names: ts.Node[] = [];
  readonly thisKeywords: ts.ThisExpression[] = [];
  readonly newTargets: ts.MetaProperty[] = [];
  readonly importMetas: ts.MetaProperty[] = [];
  readonly calls: Invocation[] = [];
  /** With any operator that assigns. */
  readonly assignments: ts.BinaryExpression[] = [];
  readonly variables: Variable[] = [];
  readonly keyLoops: ts.ForInOrOfStatement[] = [];
  readonly exits: Exit[] = [];
  readonly functions: FunctionCode[] = [];
  readonly classes: ts.ClassLikeDeclaration[] = [];
}

const startOf = ({ pos }: ts.Node): number => pos;

/** Whether `inner` is `outer` or a part of it. */
export const holds = (outer: ts.ReadonlyTextRange, inner: ts.ReadonlyTextRange): boolean =>
  outer.pos <= inner.pos && inner.end <= outer.end;

/** The nodes of a list that are `outer` or parts of it. */
export function within<Node extends ts.Node>(list: Node[], outer: ts.ReadonlyTextRange): Node[] {
  const found: Node[] = [];
  for (let at = countUpTo(list, outer.pos - 1, startOf); at < list.length && list[at]!.pos < outer.end; at++) {
    if (list[at]!.end <= outer.end) found.push(list[at]!);
  }
  return found;
}

/** Whether a node of a list starts in `outer`. */
export function anyWithin(list: ts.Node[], outer: ts.ReadonlyTextRange): boolean {
  const first = list[countUpTo(list, outer.pos - 1, startOf)];
  return first !== undefined && first.pos < outer.end;
}
