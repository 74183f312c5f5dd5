// Tells the well-known helpers by their name, or by the package that they come from.
import { ts } from "ts-morph";
import { HELPER_PACKAGES, type HelperRole, rolesOfName } from "../model/well-known.js";
import { asAccess, plainName } from "../syntax/nodes.js";
import { asRequire, moduleHeldBy } from "./modules.js";
import { bindingOf } from "./scopes.js";

const NO_ROLES: readonly HelperRole[] = [];

/** The jobs that `callee` may do. `util.inherits`, `require("util").inherits` and `require("inherits")` are alike. */
export function rolesOf(callee: ts.Expression): readonly HelperRole[] {
  const binding = bindingOf(callee);
  const specifier = binding ? moduleHeldBy(binding) : asRequire(callee)?.from?.specifier;
  const ofPackage = specifier && HELPER_PACKAGES.get(specifier);
  if (ofPackage) return [ofPackage];
  return rolesOfName(binding?.name ?? memberName(callee)) ?? NO_ROLES;
}

/** Whether `node` calls a well-known helper for this job. */
export function callsHelper(node: ts.Node, role: HelperRole): node is ts.CallExpression & { readonly helper: true } {
  return ts.isCallExpression(node) && rolesOf(node.expression).includes(role);
}

/** The `b` of `a.b`. `is.string` counts as `isString`. */
function memberName(callee: ts.Expression): string | undefined {
  const access = asAccess(callee);
  if (!access || plainName(access.holder) !== "is") return access?.name;
  return `is${access.name.charAt(0).toUpperCase()}${access.name.slice(1)}`;
}
