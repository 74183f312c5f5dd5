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

const REASONS = [
  ["`Object` is `any`", says(/was .*\bObject\b.*, and is any(\[\])?$/)],
  ["A first value is no type", says(/was (null|undefined|never\[\]|\{\}( \| undefined)?), and is /)],
  ["`function` can be called", says(/was .*\bFunction\b.*, and is .*\(\.\.\.args: any\[\]\) => any/)],
  ["`Symbol` is `symbol`", says(/was .*\bSymbol\b.*, and is .*\bsymbol\b/)],
  ["A constructor needs `new`", says(/can no longer be called$/)],
  [
    "A method is no class",
    (each) => /no longer (be constructed|a type)$/.test(each.detail) && isFunctionAndClass(each),
  ],
  ["The tags count the arguments", (each) => /no longer takes \d+ arg/.test(each.detail) && hasOpenArguments(each)],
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
const SINGLE = {};

export const reasonFor = (subject, difference) =>
  REASONS.find(([, applies]) => applies(difference))?.[0] ?? SINGLE[`${subject} ${difference.name}`];
