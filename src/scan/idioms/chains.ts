// `library.use(one).use(other)`: a method that is called again on its own result may return its owner.
import { ts } from "ts-morph";
import { asAccess } from "../../syntax/nodes.js";

/** The call of the same method whose result `call` is made on. */
export function earlierInChain({ expression }: ts.CallExpression): ts.CallExpression | undefined {
  const method = asAccess(expression);
  if (!method || !ts.isCallExpression(method.holder)) return undefined;
  return asAccess(method.holder.expression)?.name === method.name ? method.holder : undefined;
}

/** More plugins than anyone installs. A longer chain builds data. */
const LONGEST_CHAIN = 100;

/** The `library.use` that the chain starts with. Nothing for a call that continues no chain. */
export function firstCalleeOf(call: ts.CallExpression): ts.Expression | undefined {
  let first = earlierInChain(call);
  for (let length = 1; first && length < LONGEST_CHAIN; length++) {
    const earlier = earlierInChain(first);
    if (!earlier) return first.expression;
    first = earlier;
  }
  return undefined;
}
