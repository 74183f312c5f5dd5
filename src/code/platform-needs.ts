// The arguments that the functions of the language and of Node cannot do without.
import { ts } from "ts-morph";
import { dottedNames } from "../syntax/nodes.js";
import type { Invocation } from "./lists.js";
import { importNamedBy } from "./modules.js";
import { pathOf } from "./origins.js";
import { type UseAs, useOf } from "./uses.js";

export type Need = "throws" | "nonsense";

const under = (holder: string, names: string): string[] => names.split(" ").map((name) => `${holder}.${name}`);
const needing = (count: number, names: string[]): [string, number][] => names.map((name) => [name, count]);

/** The globals that throw for `undefined`, with the number of arguments that they need. */
const THROWING_GLOBALS = new Map<string | undefined, number>([
  ...needing(1, [
    ...under("Object", "assign create entries fromEntries getPrototypeOf hasOwn keys values"),
    ...under("Object", "getOwnPropertyDescriptor getOwnPropertyDescriptors getOwnPropertyNames getOwnPropertySymbols"),
    ...under("Object.prototype", "hasOwnProperty.call propertyIsEnumerable.call"),
    ...under("Array.prototype", "forEach.call map.call slice.call"),
    ...under("Reflect", "deleteProperty get getOwnPropertyDescriptor getPrototypeOf has ownKeys set"),
    ...under("Promise", "all allSettled any race"),
    ...under("Buffer", "alloc allocUnsafe byteLength concat from"),
    ..."Array.from BigInt JSON.parse Promise URL fetch require".split(" "),
    ..."process.chdir process.nextTick queueMicrotask setImmediate setInterval setTimeout".split(" "),
  ]),
  ...needing(2, ["Object.defineProperties", "Object.setPrototypeOf", "Proxy", "Reflect.construct"]),
  ...needing(3, ["Object.defineProperty", "Reflect.defineProperty"]),
]);

/** The globals that give `NaN` or `"undefined"` for a first argument of `undefined`. */
const NONSENSE_GLOBALS = new Set<string | undefined>([
  "Number",
  "parseInt",
  "parseFloat",
  "encodeURIComponent",
  "encodeURI",
]);

/** The functions of Node's modules that throw for `undefined`. A module's own row holds for each of its functions that has none. */
const THROWING_IMPORTS = new Map<string | undefined, number>([
  ...needing(0, under("fs", "exists existsSync")),
  ...needing(1, [
    ..."child_process fs path".split(" "),
    ...under("crypto", "createHash randomBytes"),
    ...under("url", "URL fileURLToPath format parse pathToFileURL"),
    ...under("util", "callbackify promisify"),
    ...under("zlib", "deflateSync gunzipSync gzipSync inflateSync"),
  ]),
  ...needing(2, [
    ...under("fs", "appendFileSync copyFileSync renameSync symlinkSync writeFileSync"),
    ..."crypto.createHmac path.relative url.resolve util.inherits".split(" "),
  ]),
  ...needing(Infinity, under("path", "join resolve")),
]);

/** The functions of `fs` that throw without a callback, with the number of arguments before that or its options. */
const CALLING_BACK = new Map<string | undefined, number>([
  ...needing(1, "access lstat mkdir mkdtemp readFile readdir readlink realpath rm rmdir stat unlink".split(" ")),
  ...needing(2, "appendFile chmod copyFile link rename symlink writeFile".split(" ")),
]);

export function needOfPlatform({ call, position }: UseAs<"argument">): Need | undefined {
  const callee = pathOf(call.expression);
  if (!callee || callee.root.kind === "this") return undefined;
  if (callee.root.kind !== "global")
    return position < neededByImport(importNamedBy(callee), call) ? "throws" : undefined;
  const names = dottedNames(call.expression);
  const name = names?.join(".");
  if (position < (THROWING_GLOBALS.get(name) ?? 0)) return "throws";
  const isNonsense = names?.[0] === "Math" || (position === 0 && NONSENSE_GLOBALS.has(name));
  // `Number(x) || 1`, `Number(x) ? 1 : 0`
  return isNonsense && !["defaulted", "tested"].includes(useOf(call).role) ? "nonsense" : undefined;
}

function neededByImport(names: string[] | undefined, call: Invocation): number {
  if (!names || names.length < 2) return 0;
  const specifier = names[0]!.replace(/^node:/, "");
  const beforeCallback = specifier === "fs" && names.length === 2 ? CALLING_BACK.get(names[1]) : undefined;
  if (beforeCallback !== undefined) {
    // Options that are no literal may be the callback.
    const next = call.arguments![beforeCallback];
    const hasOptions = next !== undefined && (ts.isLiteralExpression(next) || ts.isObjectLiteralExpression(next));
    return beforeCallback + (hasOptions ? 2 : 1);
  }
  // `fs/promises` and `path.posix` have the functions of their modules.
  const module = specifier.split("/")[0];
  return THROWING_IMPORTS.get(`${module}.${names.at(-1)}`) ?? THROWING_IMPORTS.get(module) ?? 0;
}
