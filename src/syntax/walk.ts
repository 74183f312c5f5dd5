// A walk that keeps its own stack, since generated code can nest deeper than the call stack allows.
import { ts } from "ts-morph";

/** Visits `root` and what is in it, in the order of the text. `visit` gives the children's context, or skips them. */
export function walk<Context>(
  root: ts.Node,
  context: Context,
  visit: (node: ts.Node, context: Context) => Context | undefined,
): void {
  const [nodes, contexts] = [[root], [context]];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    const inner = visit(node, contexts.pop()!);
    if (inner === undefined) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) {
      nodes.push(child);
      contexts.push(inner);
    }
  }
}
