// Facts about widely used helpers: those of the platform, of transpilers and of packages.
import { append } from "./lists.js";
import type { Directive } from "./types.js";

/** By their job, the names that helpers have wherever they come from. */
export const HELPER_NAMES = {
  assign: ["assign", "extend", "_extends", "__assign", "assignIn"],
  mixin: ["mixin"],
  /** It gives a new object, and changes no argument. */
  merge: [] as string[],
  freeze: ["freeze"],
  seal: ["seal", "preventExtensions"],
  inheritPrototype: ["inherits"],
  inheritClass: ["_inherits", "__inherits", "inheritsLoose", "_inheritsLoose", "extends", "__extends"],
  setPrototype: ["setPrototypeOf"],
  create: ["create"],
  subclass: ["extend", "subclass"],
  defineProperty: ["defineProperty"],
  defineProperties: ["defineProperties"],
  defineGetter: ["__defineGetter__"],
  defineSetter: ["__defineSetter__"],
  delegate: [] as string[],
  exportStar: ["__exportStar", "__export"],
  interop: ["_interopRequireDefault", "_interopRequireWildcard", "__importDefault", "__importStar"],
  each: ["forEach", "each", "map"],
  callOn: ["call", "apply"],
  curry: ["curry", "curryN", "_curry2", "_curry3", "curry2", "curry3"],
  /** It wraps a function in one that warns. */
  deprecate: ["deprecate"],
  assert: ["assert", "invariant"],
  /** `defaultValue(size, 1)` */
  giveDefault: ["defaultValue", "defaultTo", "valueOrDefault"],
  isGiven: ["defined", "isDefined", "isDef", "isDefAndNotNull"],
  isAbsent: ["isUndefined", "isUndef", "isNil", "isNullOrUndefined"],
  isFunction: ["isFunction", "isFn"],
  isOfKind: "isArray isBoolean isBuffer isDate isInteger isNumber isObject isPlainObject isRegExp isString".split(" "),
} satisfies Record<string, string[]>;

export type HelperRole = keyof typeof HELPER_NAMES;

const ROLES = new Map<string | undefined, HelperRole[]>();
for (const [role, names] of Object.entries(HELPER_NAMES))
  for (const name of names) append(ROLES, name, role as HelperRole);

export const rolesOfName = (name: string | undefined): readonly HelperRole[] | undefined => ROLES.get(name);

/** The packages that are one helper, under whatever name they are imported. */
export const HELPER_PACKAGES: ReadonlyMap<string, HelperRole> = new Map([
  ["component-inherit", "inheritPrototype"],
  ["deep-extend", "assign"],
  ["deepmerge", "merge"],
  ["delegates", "delegate"],
  ["extend", "assign"],
  ["extend-shallow", "assign"],
  ["inherits", "inheritPrototype"],
  ["lodash.assign", "assign"],
  ["lodash.merge", "mixin"],
  ["lodash/assign", "assign"],
  ["lodash/merge", "mixin"],
  ["merge-descriptors", "assign"],
  ["mixin-deep", "assign"],
  ["object-assign", "assign"],
  ["object.assign", "assign"],
  ["setprototypeof", "setPrototype"],
  ["utils-merge", "assign"],
  ["xtend", "merge"],
  ["xtend/immutable", "merge"],
  ["xtend/mutable", "assign"],
]);

const HTTP_METHODS =
  `ACL BIND CHECKOUT CONNECT COPY DELETE GET HEAD LINK LOCK M-SEARCH MERGE MKACTIVITY MKCALENDAR MKCOL
  MOVE NOTIFY OPTIONS PATCH POST PROPFIND PROPPATCH PURGE PUT QUERY REBIND REPORT SEARCH SOURCE SUBSCRIBE TRACE UNBIND
  UNLINK UNLOCK UNSUBSCRIBE`.split(/\s+/);

/** Lists that members are named after, by their module and export. */
export const WELL_KNOWN_LISTS: ReadonlyMap<string, string[]> = new Map([
  ["http.METHODS", HTTP_METHODS],
  ["methods", HTTP_METHODS.map((method) => method.toLowerCase())],
]);

const EMITTER_METHODS = `addListener emit eventNames getMaxListeners listenerCount listeners off on once prependListener
  prependOnceListener rawListeners removeAllListeners removeListener setMaxListeners`.split(/\s+/);

/** The public keys of the prototypes that code loops over, by their module and export. */
export const WELL_KNOWN_METHODS: ReadonlyMap<string, string[]> = new Map([
  ["events", EMITTER_METHODS],
  ["events.EventEmitter", EMITTER_METHODS],
]);

/** Packages that are a class of promises. */
export const PROMISE_PACKAGES: ReadonlySet<string> = new Set([
  "any-promise",
  "bluebird",
  "lie",
  "native-or-bluebird",
  "promise",
  "promise-polyfill",
]);

/** Packages with no types of their own that are a copy of one of Node's modules. */
export const COPIES_OF_NODE: ReadonlyMap<string, string> = new Map([["readable-stream", "stream"]]);

/** What a loop may copy along with the members, and what is no member. */
export const BOOKKEEPING: ReadonlySet<string> = new Set(["constructor", "prototype", "__proto__", "__esModule"]);

/** The platform's classes that scripts add to, with the type parameters that their interfaces must repeat. */
export const PLATFORM_CLASSES: ReadonlyMap<string, string[]> = new Map([
  ...`Boolean Date Function Number RegExp String CanvasRenderingContext2D Document Element Event EventTarget
    HTMLCanvasElement HTMLElement Node NodeList Storage Window`
    .split(/\s+/)
    .map((name): [string, string[]] => [name, []]),
  ["Array", ["T"]],
  ["Map", ["K", "V"]],
  ["Promise", ["T"]],
  ["Set", ["T"]],
]);

export const NODE_TYPES: Directive = { kind: "types", value: "node" };

/** The globals of `@types/node` that comments name as types. */
export const NODE_GLOBALS: ReadonlySet<string> = new Set([
  "Buffer",
  "BufferEncoding",
  "NodeRequire",
  "NodeModule",
  "NodeJS",
]);

/** The language's own globals that have functions on them. */
export const STANDARD_OBJECTS: ReadonlySet<string> = new Set(
  "Array ArrayBuffer Atomics BigInt Date Intl JSON Math Number Object Promise Reflect String Symbol".split(" "),
);
