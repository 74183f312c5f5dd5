// Acts on what the idioms find in a call.
import { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import { createDeclaration, type Place } from "../../model/declarations.js";
import { LIMITS } from "../../model/limits.js";
import { dottedNames, isFunctionValue, plainName, withoutParentheses } from "../../syntax/nodes.js";
import type { Finding, FindingOf } from "../idioms/findings.js";
import { asSetting } from "../idioms/loop-bodies.js";
import { overList } from "../idioms/loops.js";
import { findingsOf } from "../idioms/table.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace } from "../state/places.js";
import { placeOf, type Scope } from "../state/scope.js";
import { isSymbol, setPrototype } from "./assignments.js";
import { extend, extendPrototype } from "./classes.js";
import { addDescribedMember, addDescribedMembers, defineGetter } from "./descriptors.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import { addDelegates, noteHelperCall } from "./helper-calls.js";
import { readLoop, setComputed } from "./loops.js";
import { addMembersOf, computedMember, hasOpaqueMembers } from "./objects.js";
import { callWrapper, readAmdDefine } from "./wrappers.js";

interface CallSite {
  scan: FileScan;
  scope: Scope;
  call: ts.CallExpression;
  docs: Doclet[];
}

/** Declares what the call makes, and returns the place that its result stands for. */
export function evaluateCall(scan: FileScan, scope: Scope, call: ts.CallExpression, docs: Doclet[]): Place | undefined {
  if (!scan.results.has(call)) {
    scan.results.set(call, undefined);
    let result: Place | undefined;
    const findings = findingsOf(call, scan);
    for (const finding of findings) result ??= actOn(finding, { scan, scope, call, docs });
    if (!result && findings.every(({ kind }) => kind === "invocation")) noteHelperCall(scan, scope, call, docs);
    scan.results.set(call, result);
  }
  return scan.results.get(call);
}

function actOn(finding: Finding, site: CallSite): Place | undefined {
  const { scan, scope, call, docs } = site;
  switch (finding.kind) {
    case "invocation":
      return callWrapper(scan, scope, finding);
    case "amd":
      return void readAmdDefine(scan, scope, finding, call);
    case "closure-declaration":
      return void declareClosureName(finding, site);
    case "loop":
      return void readLoop(scan, scope, finding.loop);
    case "named-visitor": {
      const visitor = findPlace(scan, scope, finding.visitor)?.declaration;
      const code = visitor && scan.withCode.get(visitor)?.code;
      return void (code?.body && readLoop(scan, scope, overList(finding.list, code.parameters, code.body)));
    }
    case "delegate":
      return void addDelegates(scan, scope, finding);
    case "getter":
      return void defineGetter(scan, scope, finding, docs);
    case "export-all":
      return void exportAll(finding, site);
    case "lock":
      return lock(finding, site);
    case "copy":
      return copy(finding, site);
    case "inherit":
    case "set-prototype":
    case "descriptor":
    case "descriptors": {
      const target = evaluate(scan, scope, finding.target, []);
      if (target) change(target, finding, site);
      return target;
    }
    // These change nothing. They tell what a value is, where one is assigned.
    case "create":
    case "subclass":
    case "interop":
      return undefined;
  }
}

function change(
  target: Place,
  finding: FindingOf<"inherit" | "set-prototype" | "descriptor" | "descriptors">,
  { scan, scope, call, docs }: CallSite,
): void {
  if (finding.kind === "inherit") {
    const base = findPlace(scan, scope, finding.base);
    const link = finding.passesStatics ? extend : extendPrototype;
    if (base) link(scan, target.declaration, base, finding.base.getStart(scan.source));
  } else if (finding.kind === "set-prototype") setPrototype(scan, scope, target, finding.parent);
  else if (finding.kind === "descriptors") addDescribedMembers(scan, scope, target, finding.descriptors);
  else if (finding.descriptor && isSymbol(scan, scope, finding.key)) {
    const { name, computed } = computedMember(dottedNames(finding.key)!);
    addDescribedMember(scan, scope, target, finding.key, finding.descriptor, docs, name);
    const member = scan.members.value(target.declaration[target.side], name);
    if (member) member.computed = computed;
  } else if (finding.descriptor && !ts.isLiteralExpression(finding.key)) {
    const setting = asSetting(call, scan);
    if (setting) setComputed(scan, scope, target, setting);
  } else if (finding.descriptor) {
    const own = docs.length ? docs : scan.docsOf(call, plainName(finding.key));
    addDescribedMember(scan, scope, target, finding.key, finding.descriptor, own);
  }
}

function declareClosureName({ id, isModule }: FindingOf<"closure-declaration">, { scan }: CallSite): void {
  scan.module.isClosure = true;
  if (isModule) {
    scan.module.names.push(id.text);
    scan.isClosureModule = scan.usesCommonJs = true;
    return;
  }
  let owner = scan.globals;
  // `a.b.Name;` under a `@typedef` is a type, and no namespace.
  scan.bareNames ??= new Set(
    scan.source.statements.filter(ts.isExpressionStatement).map(({ expression }) => dottedNames(expression)?.join(".")),
  );
  const names = id.text.split(".");
  if (scan.bareNames.has(id.text)) names.pop();
  for (const name of names.slice(0, LIMITS.typeNesting)) {
    const known =
      (owner === scan.globals && scan.root.own(name)?.declaration) || scan.members.value(owner.statics, name);
    const opened = known ?? createDeclaration("object", name, scan.at(id));
    if (!known) owner.statics.push(opened);
    // The code may still give it a value of another kind.
    if (!known) scan.opened.add(opened);
    owner = opened;
  }
}

function exportAll({ source, target }: FindingOf<"export-all">, { scan, scope }: CallSite): void {
  const exports = target ? findPlace(scan, scope, target) : scan.usesCommonJs && placeOf(scan.exports);
  if (exports) addMembersOf(scan, scope, exports, source);
}

function lock({ target, isFrozen }: FindingOf<"lock">, { scan, scope, docs }: CallSite): Place | undefined {
  const place = evaluate(scan, scope, target, docs);
  if (isFrozen && place?.declaration.kind === "object")
    for (const member of place.declaration.statics) member.readonly = true;
  return place?.declaration.kind === "variable" ? undefined : place;
}

function copy(finding: FindingOf<"copy">, { scan, scope }: CallSite): Place | undefined {
  if (finding.sources.length === 0) return undefined;
  const target = evaluate(scan, scope, finding.target, []) ?? declareTarget(scan, scope, finding);
  if (!target) return undefined;
  // A variable's type is known by other means, so copying to it declares nothing.
  const isVariable = target.declaration.kind === "variable" && target.side === "statics";
  if (isVariable && target.declaration !== scan.exports) return undefined;
  for (const source of finding.sources) addMembersOf(scan, scope, target, source);
  return target;
}

/** `Object.assign(function () {}, { … })`, where every source is a literal. */
function declareTarget(scan: FileScan, scope: Scope, finding: FindingOf<"copy">): Place | undefined {
  const target = withoutParentheses(finding.target);
  const isPlain = (node: ts.Node): boolean => ts.isObjectLiteralExpression(node) && !hasOpaqueMembers(node);
  const isCode = isFunctionValue(target) || ts.isClassExpression(target);
  const isInSight = isCode && finding.sources.map(withoutParentheses).every(isPlain);
  return finding.isStandard && isInSight ? placeOrDeclare(scan, scope, target, [], nameFromFile(scan.file)) : undefined;
}
