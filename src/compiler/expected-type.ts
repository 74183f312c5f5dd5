// The type that a call wants for one of its arguments.
import { type CallExpression, type Node, SyntaxKind } from "#typescript/ast";
import { type Checker, SignatureKind, type Type } from "#typescript/async";

/** Nothing if the callee has overloads or type parameters: the compiler would choose by the argument, which is `any`. */
export async function expectedType(
  checker: Checker,
  node: Node | undefined,
  position: number,
): Promise<Type | undefined> {
  const isNew = node?.kind === SyntaxKind.NewExpression;
  if (!isNew && node?.kind !== SyntaxKind.CallExpression) return undefined;
  const call = node as CallExpression;
  const constructs = isNew || call.expression.kind === SyntaxKind.SuperKeyword;
  const callee = await checker.getTypeAtLocation(call.expression);
  const [only, other] = await checker.getSignaturesOfType(
    callee,
    constructs ? SignatureKind.Construct : SignatureKind.Call,
  );
  if (!only || other || (await only.getTypeParameters()).length > 0) return undefined;
  return checker.getContextualType(call.arguments[position]!);
}
