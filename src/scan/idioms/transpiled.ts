// The helpers with which Babel and tsc turn ES modules into CommonJS.
import { isFunctionValue, objectOfKeys } from "../../syntax/nodes.js";
import type { Call, Finding, IdiomContext } from "./findings.js";

/** `Object.keys(source).forEach(function (key) { exports[key] = source[key]; })` */
export function exportLoop({ is, receiver, args: [visitor] }: Call, { bodies }: IdiomContext): Finding | undefined {
  const source = is("each") && receiver && objectOfKeys(receiver);
  if (!source || !visitor || !isFunctionValue(visitor)) return undefined;
  return bodies.factsOf(visitor).parameters[0]?.has("names-an-export") ? { kind: "export-all", source } : undefined;
}

/** `__exportStar(require("a"), exports)` */
export function exportStar({ is, args: [source, target] }: Call): Finding | undefined {
  return is("exportStar") ? source && target && { kind: "export-all", source, target } : undefined;
}

/** `_interopRequireDefault(require("a"))` */
export function interop({ is, args: [module] }: Call): Finding | undefined {
  return is("interop") && module ? { kind: "interop", module } : undefined;
}
