// Joins what a constructor or a method sets on its owner to the comments there.
import { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import type { Place } from "../../model/declarations.js";
import type { TypeNode } from "../../model/types.js";
import { dottedNames, plainName, propertyValue } from "../../syntax/nodes.js";
import type { MemberChange, Setting } from "../bodies/index.js";
import { localNamesOf } from "../idioms/inner-classes.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import { constantName } from "../state/places.js";
import type { Scope } from "../state/scope.js";
import { isSymbol } from "./assignments.js";
import { addDescribedMember, addDescribedMembers } from "./descriptors.js";
import { findingsOf } from "../idioms/table.js";
import { computedMember } from "./objects.js";

/** One place that gives a member a value or a comment. */
export interface MemberSite extends Pick<MemberChange, "name" | "within" | "isDirect">, Timing {
  key: ts.Node;
  computed?: TypeNode;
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
    const { within, isDirect, key, value } = setting;
    const { name, computed } = setting.isComputed ? keyOf(scan, read, bodies.nodeAt(key)) : { name: setting.name };
    if (name === undefined || (within !== undefined && !timing.inConstructor)) return [];
    const docs = docsOf(scan, setting, name);
    if (setting.kind === "mention" && !docs.length) return [];
    return {
      name,
      ...timing,
      computed,
      within,
      isDirect,
      docs,
      key: bodies.nodeAt(key),
      value: value && bodies.nodeAt(value),
    };
  });
}

/** The member that `this[key]` names, if `key` is a constant of the file: a string or a symbol. */
function keyOf(
  scan: FileScan,
  { code, scope }: CodeInScope,
  key: ts.Expression,
): { name?: string; computed?: TypeNode } {
  const names = dottedNames(key)!;
  const statements = code.body && ts.isBlock(code.body) ? code.body.statements : [];
  if (localNamesOf(code, statements).has(names[0]!) || !(scope.get(names[0]!) || names[0] === "Symbol")) return {};
  return isSymbol(scan, scope, key) ? computedMember(names) : { name: constantName(scan, scope, key) };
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
  for (const found of findingsOf(scan.bodies.nodeAt(setting.call), scan)) {
    // Inside a function, a helper's bare name may be any local's.
    if (!("isStandard" in found && found.isStandard)) continue;
    if (found.kind === "copy") return found.sources;
    if (found.kind === "descriptors") addDescribedMembers(scan, scope, owner, found.descriptors);
    else if (found.kind === "descriptor" && found.descriptor && !ts.isIdentifier(found.key))
      addDescribedMember(scan, scope, owner, found.key, found.descriptor, docsOf(scan, setting, plainName(found.key)));
  }
  return [];
}
