// Why a slot may differ from tsc's. docs/migrating.md explains each reason, and a test holds that.
import { ts } from "ts-morph";

const says = (pattern) => (difference) => pattern.test(difference.detail);
const lacks = (pattern) => (difference) => difference.kind === "missing" && pattern.test(difference.name);

function hasOpenArguments({ node }) {
  const last = node.parent.parameters?.at(-1) ?? node.parent.type?.parameters?.at(-1);
  return last?.dotDotDotToken !== undefined && last.name.getText() === "args" && last.type.getText() === "any[]";
}

/** tsc writes a class, and beside it a function, for any function that sets a member of `this`. */
const isFunctionAndClass = ({ node }) =>
  node
    .getSourceFile()
    .statements.filter((each) => each.name?.text === node.getText())
    .some(ts.isFunctionDeclaration);

/** tsc writes no parameters for a stub that has none in its code, nor for a private constructor. */
const isStubOrPrivate = ({ node }) =>
  !node.parent.parameters?.length && /@param|private constructor/.test(node.parent.getFullText());

const REASONS = [
  ["`Object` is `any`", says(/was .*\bObject\b.*, and is (any(\[\])?|AnyValue)$/)],
  ["The code gives more than tsc saw", says(/was Function( \| undefined)?, and is AnyValue$/)],
  ["A first value is no type", says(/was (null|undefined|never\[\]|\{\}( \| undefined)?), and is /)],
  ["`function` can be called", says(/was .*\bFunction\b.*, and is .*\) => /)],
  ["`Symbol` is `symbol`", says(/was .*\bSymbol\b.*, and is .*\bsymbol\b/)],
  ["A constructor needs `new`", says(/can no longer be called$/)],
  [
    "A method is no class",
    (each) => /no longer (be constructed|a type)$/.test(each.detail) && isFunctionAndClass(each),
  ],
  ["The tags count the arguments", (each) => /no longer takes \d+ arg/.test(each.detail) && hasOpenArguments(each)],
  ["The tags count the arguments", (each) => /no longer takes 0 arg/.test(each.detail) && isStubOrPrivate(each)],
  ["A method is no class", says(/^its type was typeof \w+, and is \(.*\) => /)],
  [
    "A CommonJS export can be assigned",
    says(/^its type was (true|false|-?\d+|"[^"]*"), and is (boolean|number|string)$/),
  ],
  ["A method that throws is `void`", says(/^its result was never, and is void$/)],
  [
    "tsc cannot read the comment",
    says(/was (typeof (\w+), and is \2|unknown, and is \w+|object, and is \w+)$|now requires/),
  ],
  ["tsc cannot read the comment", lacks(/\[Symbol\.hasInstance\]$/)],
  ["`__esModule` is no export", lacks(/^__esModule$/)],
];

/** The differences that no rule above covers, each read against the package's source. */
const SINGLE = {
  "`Object` is `any`": [
    "yjs ValueTypes",
    "three CubicInterpolant#DefaultSettings_",
    "winston default",
    "winston Logger#transports",
    "winston File#name",
  ],
  "A first value is no type": ["@borgar/fx parseRef", "winston Http#batchTimeoutID"],
  "The tags count the arguments": ["axios default.merge"],
  "The comment's type stands": [
    "@borgar/fx nodeTypes",
    "@borgar/fx tokenTypes",
    "axios default",
    "axios default.setImmediate",
    "lodash-es default",
    "protobufjs Root#fetch",
    "protobufjs Root#resolvePath",
    "react-transition-group modes",
  ],
  "The code gives more than tsc saw": [
    "@lion/ui LionIcon#ariaLabel",
    "axios default#_listeners",
    "winston File#_createStream",
    "winston transports",
  ],
  "tsc cannot read the comment": ["protobufjs Field._configure", "protobufjs __google_protobuf_Any"],
  "A symbol that cannot be named": [
    "axios default#[$internals]",
    "koa Application#[util.inspect.custom]",
    "semver Comparator#semver",
  ],
  "An object holds a package's values only": ["markdown-it lib.mdurl.Url"],
};

export const reasonFor = (subject, difference) =>
  REASONS.find(([, applies]) => applies(difference))?.[0] ??
  Object.keys(SINGLE).find((reason) => SINGLE[reason].includes(`${subject} ${difference.name}`));

export const ALL_REASONS = [...new Set([...REASONS.map(([reason]) => reason), ...Object.keys(SINGLE)])];
