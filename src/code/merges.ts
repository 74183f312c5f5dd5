// `defaults(options, { size: 1 })`, `merge(DEFAULTS, options)`: the helpers that lay options over defaults.
import { ts } from "ts-morph";
import { asAccess } from "../syntax/nodes.js";
import type { Invocation } from "./lists.js";
import { firstValueOf, functionNamedBy } from "./origins.js";
import { bindingOf } from "./scopes.js";

/** By a helper's name, the argument whose keys win. */
const WINNERS = new Map<string | undefined, "first" | "last">([
  ...["defaults", "defaultsDeep"].map((name) => [name, "first"] as const),
  ...["merge", "deepMerge", "deepmerge", "mergeDeep", "deepExtend"].map((name) => [name, "last"] as const),
]);

/** The arguments of such a call, from the weakest to the strongest. The names are common, so one must be plain defaults. */
export function layersOf(call: Invocation): ts.Expression[] | undefined {
  const binding = bindingOf(call.expression);
  const winner = WINNERS.get(binding?.name ?? asAccess(call.expression)?.name);
  if (!winner || !ts.isCallExpression(call) || functionNamedBy(binding)) return undefined;
  const layers = winner === "last" ? [...call.arguments] : call.arguments.toReversed();
  return layers.length > 1 && isPlainObject(layers[0]!) ? layers : undefined;
}

function isPlainObject(node: ts.Expression): boolean {
  const binding = bindingOf(node);
  return ts.isObjectLiteralExpression((binding && firstValueOf(binding)) ?? node);
}
