import { ts } from "ts-morph";
import { rolesOf } from "../../code/helpers.js";
import { asAccess } from "../../syntax/nodes.js";
import { closureDeclaration, closureScope } from "./closure.js";
import type { Call, Finding, FindingOf, Idiom } from "./findings.js";
import { create, inherits, setPrototypeOf, subclass } from "./inheritance.js";
import { forEach } from "./loops.js";
import { assign, defineGetter, defineProperties, defineProperty, delegates, freeze } from "./members.js";
import { createClass, exportLoop, exportStar, interop } from "./transpiled.js";
import { amdDefine, invocation } from "./wrappers.js";

/** Every idiom that is a call. Several may match one call; their findings are acted on in this order. */
const IDIOMS: Idiom[] = [
  invocation,
  amdDefine,
  closureDeclaration,
  closureScope,
  forEach,
  exportLoop,
  exportStar,
  interop,
  assign,
  freeze,
  defineProperty,
  defineProperties,
  createClass,
  defineGetter,
  delegates,
  inherits,
  setPrototypeOf,
  create,
  subclass,
];

export function findingsOf(node: ts.Node): Finding[] {
  if (!ts.isCallExpression(node)) return [];
  const { expression: callee, arguments: args } = node;
  const receiver = asAccess(callee)?.holder;
  const isStandard = receiver !== undefined && ts.isIdentifier(receiver) && receiver.text === "Object";
  const roles = rolesOf(callee);
  const call: Call = { callee, args, receiver, isStandard, is: (role) => roles.includes(role) };
  return IDIOMS.map((idiom) => idiom(call)).filter((finding) => finding !== undefined);
}

export function findingOf<Kind extends Finding["kind"]>(kind: Kind, node: ts.Node): FindingOf<Kind> | undefined {
  return findingsOf(node).find((finding): finding is FindingOf<Kind> => finding.kind === kind);
}
