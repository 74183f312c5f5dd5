// Tells the well-known helpers by their name, or by the package that they come from.
import { ts } from "ts-morph";
import { HELPER_PACKAGES, type HelperRole, rolesOfName } from "../model/well-known.js";
import {
  asAccess,
  calleeName,
  type FunctionCode,
  isAssignment,
  objectOfKeys,
  plainName,
  propertyValue,
} from "../syntax/nodes.js";
import { asRequire, moduleHeldBy } from "./modules.js";
import { firstValueOf, functionNamedBy } from "./origins.js";
import { bindingOf, scopeOf } from "./scopes.js";

const NO_ROLES: readonly HelperRole[] = [];

/** The jobs that `callee` may do. `util.inherits`, `require("util").inherits` and `require("inherits")` are alike. */
export function rolesOf(callee: ts.Expression): readonly HelperRole[] {
  const binding = bindingOf(callee);
  const specifier = moduleOf(callee) ?? moduleOfMember(callee);
  const ofPackage = specifier && HELPER_PACKAGES.get(specifier);
  if (ofPackage) return [ofPackage];
  const roles = rolesOfName(binding?.name ?? memberName(callee)) ?? NO_ROLES;
  const code = roles.some(changesFirst) ? functionNamedBy(binding) : undefined;
  return code && onlyReadsFirst(code) ? NO_ROLES : roles;
}

function moduleOf(value: ts.Node): string | undefined {
  const binding = bindingOf(value);
  return binding ? moduleHeldBy(binding) : asRequire(value)?.from?.specifier;
}

/** `_.merge` is `lodash/merge`, or what `_ = { merge: require("…") }` loads. */
function moduleOfMember(callee: ts.Expression): string | undefined {
  const access = asAccess(callee);
  const holder = access && HELPERS_BY_PACKAGE.has(access.name) ? bindingOf(access.holder) : undefined;
  if (!holder) return undefined;
  const whole = moduleHeldBy(holder);
  if (whole) return `${whole}/${access!.name}`;
  const literal = firstValueOf(holder);
  const properties = literal && ts.isObjectLiteralExpression(literal) ? literal.properties : [];
  const property = properties.find(({ name }) => plainName(name) === access!.name);
  return property && moduleOf(propertyValue(property));
}

/** Names that are too common to mean a helper unless its package is known. */
const HELPERS_BY_PACKAGE = new Set(["merge"]);

const CHANGING_ROLES = new Set<HelperRole>(["assign", "mixin", "inheritPrototype", "inheritClass"]);

/** Whether a helper with this job changes its first argument. */
export const changesFirst = (role: HelperRole): boolean => CHANGING_ROLES.has(role);

/** Whether the body shows that a function leaves its first argument as it is. */
export function onlyReadsFirst(code: FunctionCode): boolean {
  const [first] = code.parameters;
  if (!first || scopeOf(code).own("arguments")?.kind === "arguments") return false;
  // A function that never names it is a stand-in for the real one, and shows nothing.
  const references = bindingOf(first.name)?.references ?? [];
  return references.length > 0 && references.every(isOnlyRead);
}

/** `{ ...x }`, `for (key in x)`, `Object.assign({}, x)`, `Object.keys(x)`, `copy[key] = x[key]`, `x.hasOwnProperty(key)` */
function isOnlyRead(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isSpreadAssignment(parent) || ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return true;
  if (ts.isSpreadElement(parent)) return isOnlyRead(parent);
  if (ts.isCallExpression(parent)) {
    const callee = calleeName(parent);
    const isSource = callee === "Object.assign" && parent.arguments[0] !== node;
    return isSource || callee === "Object.entries" || callee === "Object.hasOwn" || !!objectOfKeys(parent);
  }
  if (ts.isPropertyAccessExpression(parent) && parent.name.text === "hasOwnProperty") return true;
  if (!ts.isElementAccessExpression(parent) && asAccess(parent)?.name !== "prototype") return false;
  const user = parent.parent;
  const isCopied = ts.isElementAccessExpression(parent) && isAssignment(user) && user.right === parent;
  return isCopied || (ts.isPropertyAccessExpression(parent) && isOnlyRead(parent));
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
