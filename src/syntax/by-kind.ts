// For code that meets every node. One look at a node's kind costs far less than a chain of `ts.is…` questions.
import type { ts } from "ts-morph";

type KnownNode = ts.HasJSDoc | ts.PrivateIdentifier | ts.StringLiteralLike | ts.CallExpression | ts.BindingElement;

type NodeOfKind<Kind> = [Extract<KnownNode, { kind: Kind }>] extends [never]
  ? ts.Node
  : Extract<KnownNode, { kind: Kind }>;

/** A function that hands a node to the reader of its kind, if the table has one. */
export function byKind<Context>(readers: {
  [Kind in ts.SyntaxKind]?: (node: NodeOfKind<Kind>, context: Context) => void;
}): (node: ts.Node, context: Context) => void {
  const table = new Map(
    Object.entries(readers).map(([kind, read]) => [Number(kind), read as (node: ts.Node, context: Context) => void]),
  );
  return (node, context) => table.get(node.kind)?.(node, context);
}
