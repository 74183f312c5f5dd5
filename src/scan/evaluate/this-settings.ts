// Joins what a constructor or a method sets on its owner to the comments there.
import { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import { calleeName, plainName, propertyValue } from "../../syntax/nodes.js";
import type { MemberChange, Setting } from "../bodies/index.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import type { Place, Scope } from "../state/scope.js";
import { addDescribedMember, addDescribedMembers } from "./descriptors.js";

/** One place that gives a member a value or a comment. */
export interface MemberSite extends Pick<MemberChange, "name" | "within" | "isDirect">, Timing {
  key: ts.Node;
  /** Absent for Closure's `this.x;`, and for a target in a pattern. */
  value?: ts.Expression;
  docs: Doclet[];
}

interface Timing {
  inConstructor: boolean;
  /** It runs whenever its function does. */
  isCertain: boolean;
}

export function findMemberSites(scan: FileScan, owner: Place, read: CodeInScope, isConstructor: boolean): MemberSite[] {
  const { bodies } = scan;
  return bodies.factsOf(read.code).settings.flatMap((setting) => {
    if (!changesOwner(setting, owner, isConstructor)) return [];
    const timing = { inConstructor: isConstructor && !setting.isNested, isCertain: setting.isCertain };
    if (setting.kind === "literal") return sitesInLiteral(scan, bodies.nodeAt(setting.literal), timing);
    if (setting.kind === "call")
      return readCall(scan, read.scope, owner, setting).flatMap((source) => sitesInLiteral(scan, source, timing));
    const { name, within, isDirect, key, value } = setting;
    if (within !== undefined && !timing.inConstructor) return [];
    const docs = docsOf(scan, setting, name);
    if (setting.kind === "mention" && !docs.length) return [];
    return { ...timing, name, within, isDirect, docs, key: bodies.nodeAt(key), value: value && bodies.nodeAt(value) };
  });
}

function changesOwner({ target }: Setting, { declaration, side }: Place, isConstructor: boolean): boolean {
  if (target.kind === "prototype") return side === "instance" && target.of === declaration.name;
  // What a constructor returns is the instance: `var self = {}; …; return self`.
  return target.kind === "this" || isConstructor;
}

function docsOf(scan: FileScan, { statement }: Setting, name: string | undefined): Doclet[] {
  return statement ? scan.docsOf(scan.bodies.nodeAt(statement), name) : [];
}

function sitesInLiteral(scan: FileScan, literal: ts.Node, timing: Timing): MemberSite[] {
  return (ts.isObjectLiteralExpression(literal) ? literal.properties : []).flatMap((property) => {
    const name = plainName(property.name);
    if (name === undefined || ts.isAccessor(property)) return [];
    const value = propertyValue(property) as ts.Expression;
    return { ...timing, name, key: property.name!, value, docs: scan.docsOf(property, name), isDirect: false };
  });
}

/** Declares the members that a call describes, and returns the objects whose members it copies. */
function readCall(scan: FileScan, scope: Scope, owner: Place, setting: Setting & { kind: "call" }): ts.Expression[] {
  const call = scan.bodies.nodeAt<ts.CallExpression>(setting.call);
  const [, second, third] = call.arguments;
  const callee = calleeName(call);
  if (callee === "Object.defineProperties") addDescribedMembers(scan, scope, owner, second);
  else if (callee === "Object.defineProperty" && second && third && !ts.isIdentifier(second))
    addDescribedMember(scan, scope, owner, second, third, docsOf(scan, setting, plainName(second)));
  return callee === "Object.assign" ? [...call.arguments] : [];
}
