// `var hash = { size: 20 }; hash.update = function () { … }; return hash`. The compiler sees only the literal's keys.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { functionNamedBy } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, useOf, usesOf } from "../../code/uses.js";
import { setsAnyName, type Write, writesToResult } from "../../code/writes.js";
import { declaredType } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { leaveOpen } from "../../model/homes.js";
import { toTypeWord } from "../../model/names.js";
import type { Signature, TypeNode } from "../../model/types.js";
import { asAccess, type FunctionCode, isAssignment, plainName } from "../../syntax/nodes.js";
import { mayAddUnknownKeys } from "../flow/unchanged.js";
import { findingOf } from "../idioms/table.js";
import type { FileScan } from "../state/file-scan.js";
import { noteFinished } from "./constructors.js";
import { hasOpaqueMembers } from "./objects.js";
import { addThisMembers } from "./this-members.js";

/** Declares an interface for the object that the function builds, if it adds members after the literal. */
export function readBuiltResult(scan: FileScan, summary: Summary, signature: Signature): void {
  const { code, returnedBinding } = summary;
  const isPlain = returnedBinding && summary.returnsDirectly && !summary.hasBareReturn && !summary.usesThis;
  if (!isPlain || changesOf(returnedBinding).length > 1 || !addsMembers(writesToResult(code))) return;
  const built = scan.declare("interface", `${nameOf(code)}Result`, code, { naming: { anonymous: true, nested: true } });
  addThisMembers(scan, built, code);
  noteFinished(scan, built);
  markUncertainMethods(built, writesToResult(code));
  const isNew = (name: string): boolean => !name.startsWith("_") && !scan.members.value(built.instance, name);
  const isFilled = usesOf(returnedBinding).some((use) => isHandedToFiller(use, isNew, new Set()));
  if (setsAnyName(returnedBinding) || isFilled) leaveOpen({ declaration: built, side: "instance" }, built.at);
  fillResult(signature, declaredType(built));
  for (const member of built.instance)
    if (givesBuilt(scan, member, summary)) fillResult(member.signatures[0]!, declaredType(built));
}

/** Members under names that only running the code would tell, and those that helpers add, are left to inference. */
function addsMembers([first, ...later]: Write[]): boolean {
  if (first?.kind !== "literal" || hasOpaqueMembers(first.literal)) return false;
  const { properties } = first.literal;
  if (properties.length === 0 || properties.some(ts.isAccessor)) return false;
  const listed = new Set(properties.map(({ name }) => plainName(name)));
  const isNew = (write: Write): boolean =>
    "key" in write && write.name !== undefined && !write.within && !listed.has(write.name);
  return later.some(isNew);
}

/** A method that one branch sets may be missing. Data has `undefined` in its type instead. */
function markUncertainMethods({ instance }: Declaration, [first, ...later]: Write[]): void {
  const listed = first?.kind === "literal" ? first.literal.properties.map(({ name }) => plainName(name)) : [];
  for (const member of instance.filter(({ kind, name }) => kind === "function" && !listed.includes(name))) {
    const [only, other] = later.filter((write) => "key" in write && write.name === member.name);
    if (only && !other && !only.isCertain) member.optional = true;
  }
}

function givesBuilt(scan: FileScan, member: Declaration, { returnedBinding }: Summary): boolean {
  const code = member.kind === "function" ? scan.functions.get(member)?.code : undefined;
  const own = code && summaryOf(code);
  return own !== undefined && own.returnedBinding === returnedBinding && own.returnsDirectly && !own.hasBareReturn;
}

function nameOf({ name, parent }: FunctionCode): string {
  const given = isAssignment(parent) ? asAccess(parent.left)?.name : plainName((parent as ts.NamedDeclaration).name);
  return toTypeWord(plainName(name) ?? given ?? "call");
}

export function fillResult({ returns }: Signature, type: TypeNode): void {
  if (returns?.kind === "slot" && returns.hole) Object.assign(returns, { hole: undefined, type });
}

/** `fill(result)`, where that body sets a new name, or where we see no body and the call has no other use. */
function isHandedToFiller(use: Use, isNew: (name: string) => boolean, seen: Set<FunctionCode>): boolean {
  if (use.role !== "argument") return false;
  const { call, position } = use;
  const code = functionNamedBy(bindingOf(call.expression));
  if (!code || summaryOf(code).readsArguments) {
    const isForEffect = useOf(call).role === "statement" || findingOf("copy", call) !== undefined;
    return position === 0 && isForEffect && mayAddUnknownKeys(use);
  }
  if (seen.has(code) || seen.size > MOST_HELPERS) return false;
  seen.add(code);
  const setsNewName = (each: Use): boolean =>
    each.role === "member" && assignmentOf(useOf(each.access)) !== undefined && (!each.name || isNew(each.name));
  return summaryOf(code)
    .usesOfParameter(position)
    .some((each) => setsNewName(each) || isHandedToFiller(each, isNew, seen));
}

/** More helpers than a result is handed through. */
const MOST_HELPERS = 16;
