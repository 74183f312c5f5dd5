// Tells the well-known helpers by their name, or by the package that they come from.
import { ts } from "ts-morph";
import { HELPER_NAMES, HELPER_PACKAGES, type HelperRole } from "../../model/well-known.js";
import { asAccess } from "../../syntax/nodes.js";
import { asRequire, type LoaderUses } from "./loaders.js";

/** The jobs that `callee` may do. `util.inherits`, `require("util").inherits` and `require("inherits")` are alike. */
export function roleTestFor(callee: ts.Expression, { imports }: LoaderUses): (role: HelperRole) => boolean {
  const name = ts.isIdentifier(callee) ? callee.text : asAccess(callee)?.name;
  const specifier = ts.isIdentifier(callee) ? imports.get(callee.text) : asRequire(callee)?.from?.specifier;
  const known = specifier && HELPER_PACKAGES.get(specifier);
  return (role) => (known ? role === known : name !== undefined && HELPER_NAMES[role].includes(name));
}
