// For code that meets every node. One look at a node's kind costs far less than a chain of `ts.is…` questions.
import type { ts } from "ts-morph";

type KnownNode = ts.HasJSDoc | ts.PrivateIdentifier | ts.StringLiteralLike | ts.CallExpression | ts.BindingElement;

type NodeOfKind<Kind> = [Extract<KnownNode, { kind: Kind }>] extends [never]
  ? ts.Node
  : Extract<KnownNode, { kind: Kind }>;

/** A function that hands a node to the reader of its kind, if the table has one. */
export function byKind(readers: {
  [Kind in ts.SyntaxKind]?: (node: NodeOfKind<Kind>) => void;
}): (node: ts.Node) => void {
  const table = new Map(Object.entries(readers).map(([kind, read]) => [Number(kind), read as (node: ts.Node) => void]));
  return (node) => table.get(node.kind)?.(node);
}
