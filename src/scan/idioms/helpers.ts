import { ts } from "ts-morph";
import { asAccess } from "../../syntax/nodes.js";
import { asRequire } from "./loaders.js";

/** The well-known helpers of the platform, of libraries and of transpilers, by their job. */
const HELPERS = {
  assign: ["assign", "extend"],
  mixin: ["mixin"],
  freeze: ["freeze"],
  seal: ["seal", "preventExtensions"],
  inheritPrototype: ["inherits"],
  inheritClass: ["_inherits", "__inherits", "inheritsLoose", "_inheritsLoose", "extends", "_extends", "__extends"],
  setPrototype: ["setPrototypeOf"],
  create: ["create"],
  subclass: ["extend", "subclass"],
  defineProperty: ["defineProperty"],
  defineProperties: ["defineProperties"],
  defineGetter: ["__defineGetter__"],
  exportStar: ["__exportStar", "__export"],
  interop: ["_interopRequireDefault", "_interopRequireWildcard", "__importDefault", "__importStar"],
  each: ["forEach", "each"],
  callOn: ["call", "apply"],
} satisfies Record<string, string[]>;

export type HelperRole = keyof typeof HELPERS;

/** The jobs that `callee` may do. `util.inherits`, `require("util").inherits` and `require("inherits")` are alike. */
export function roleTestFor(callee: ts.Expression): (role: HelperRole) => boolean {
  const name = ts.isIdentifier(callee) ? callee.text : (asAccess(callee)?.name ?? asRequire(callee)?.from?.specifier);
  return (role) => name !== undefined && HELPERS[role].includes(name);
}
