// Acts on what the idioms find in a call.
import { ts } from "ts-morph";
import { itemsListedBy } from "../../code/changes.js";
import { guardsOf } from "../../code/guards.js";
import { pathOf } from "../../code/origins.js";
import { useOf } from "../../code/uses.js";
import type { Doclet } from "../../doclet/index.js";
import type { Place } from "../../model/declarations.js";
import { ENUMERABLE } from "../../model/formula.js";
import { dottedNames, isAssignment, isFunctionValue, withoutParentheses } from "../../syntax/nodes.js";
import { earlierInChain, firstCalleeOf } from "../idioms/chains.js";
import type { Finding, FindingOf } from "../idioms/findings.js";
import { asKeyedWrite } from "../idioms/keyed-writes.js";
import { overList } from "../idioms/loops.js";
import { findingsOf } from "../idioms/table.js";
import { routeTo } from "../made/conditions.js";
import { placeOf } from "../state/binding-places.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace, isModuleExports, isOfProject } from "../state/places.js";
import { extend, extendPrototype } from "./classes.js";
import { declareClosureName } from "./closure.js";
import { addDescribedMembers, addKeyedMember, defineGetter } from "./descriptors.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import { addDelegates, noteHelperCall } from "./helper-calls.js";
import { readLoop, setComputed } from "./loops.js";
import { openForUnknown } from "./lost-track.js";
import { extendNamedConstructor } from "./made-classes.js";
import { addListedMembers } from "./member-lists.js";
import { addMembersOf, hasOpaqueMembers, mayLackMembers, mergeDeeply } from "./objects.js";
import { inheritsByBody, setPrototype } from "./prototypes.js";
import { overwriting } from "./replacing.js";
import { callWrapper, isOwnDefine, readAmdDefine } from "./wrappers.js";

interface CallSite {
  call: ts.CallExpression;
  docs: Doclet[];
}

/** What each call gave, so that one reached by several ways is read once. */
const results = fileTable(() => new Map<ts.Node, Place | undefined>());

/** Declares what the call makes, and returns the place that its result stands for. */
export function evaluateCall(scan: FileScan, call: ts.CallExpression, docs: Doclet[]): Place | undefined {
  if (results(scan).has(call)) return results(scan).get(call);
  results(scan).set(call, undefined);
  let result: Place | undefined;
  for (const argument of call.arguments) defineInArgument(scan, argument);
  const findings = inheritsByBody(scan, call) ? [] : findingsOf(call);
  if (scan.places.has(pathOf(firstCalleeOf(call))?.root)) evaluateCall(scan, earlierInChain(call)!, []);
  const isDeferred = isLeftToLinking(scan, call, findings);
  for (const finding of isDeferred ? [] : findings) result ??= actOn(scan, finding, { call, docs });
  const isUnexplained = findings.length > 0 && findings.every((each) => saysNothing(scan, each, call));
  if (isDeferred || (!result && isUnexplained)) noteHelperCall(scan, call, docs);
  results(scan).set(call, result);
  return result;
}

/** A helper's name misleads where the file has a `define` of its own, or where there is nothing to copy from. */
function saysNothing(scan: FileScan, finding: Finding, call: ts.CallExpression): boolean {
  if (finding.kind === "copy") return finding.sources.length === 0 && !finding.isStandard;
  return finding.kind === "invocation" || (finding.kind === "amd" && isOwnDefine(scan, call));
}

/** Reads a call once more, for another turn of the loop around it. */
export function evaluateCallAgain(scan: FileScan, call: ts.CallExpression): void {
  results(scan).delete(call);
  evaluateCall(scan, call, []);
}

/** `inherit((Shape = function () {}), Base)` defines `Shape`, whatever the call does with it. */
function defineInArgument(scan: FileScan, argument: ts.Expression): void {
  const node = withoutParentheses(argument);
  if (!isAssignment(node) || !(isFunctionValue(node.right) || ts.isClassExpression(node.right))) return;
  const name = dottedNames(node.left)?.at(-1);
  const docs = scan.docsOf(node, name);
  evaluate(scan, node, docs.length > 0 ? docs : scan.docsOf(argument, name));
}

/**
 * `extend(a, b)`, where `extend` is another file's, whose body may say something else than its name. A call whose
 * result is dropped can only be meant to change its target, and members that are written in place are read there.
 */
function isLeftToLinking(scan: FileScan, call: ts.CallExpression, findings: Finding[]): boolean {
  const found = findings.find((each) => each.kind === "copy");
  if (!found || found.isDeep || found.sources.length === 0 || !isOfProject(scan, call.expression)) return false;
  const target = dottedNames(found.target) && findPlace(scan, found.target);
  if (!target || target.declaration === scan.exports) return false;
  const isObject = target.side === "statics" && target.declaration.kind === "object";
  if (useOf(call).role !== "statement") return isObject;
  // An object may turn out to be the module, whose copies of other modules the scan must know.
  return !isObject && !found.sources.some(ts.isObjectLiteralExpression);
}

type Action<Kind extends Finding["kind"]> = (scan: FileScan, finding: FindingOf<Kind>, site: CallSite) => Place | void;

/** The findings that only tell what a value is, where one is assigned. */
const changesNothing = (): void => {};

const ACTIONS: { [Kind in Finding["kind"]]: Action<Kind> } = {
  invocation: (scan, finding, { call }) => callWrapper(scan, finding, call),
  amd: (scan, finding, { call }) => readAmdDefine(scan, finding, call),
  "closure-declaration": (scan, finding) => declareClosureName(scan, finding),
  loop: (scan, { loop }) => readLoop(scan, loop),
  "named-visitor": visitList,
  delegate: (scan, finding) => addDelegates(scan, finding),
  getter: (scan, finding, { docs }) => defineGetter(scan, finding, docs),
  "export-all": exportAll,
  lock,
  copy,
  inherit,
  "set-prototype": changePrototype,
  descriptor: defineProperty,
  descriptors: defineProperties,
  "member-lists": (scan, finding, { call }) => addListedMembers(scan, finding, call),
  create: changesNothing,
  subclass: (scan, finding) => extendNamedConstructor(scan, finding),
  interop: changesNothing,
};

function actOn(scan: FileScan, finding: Finding, site: CallSite): Place | undefined {
  const action = ACTIONS[finding.kind] as Action<Finding["kind"]>;
  return action(scan, finding, site) ?? undefined;
}

function visitList(scan: FileScan, { list, visitor }: FindingOf<"named-visitor">): void {
  const declaration = findPlace(scan, visitor)?.declaration;
  const code = declaration && scan.functions.get(declaration)?.code;
  if (code?.body) readLoop(scan, overList(list, code.parameters[0]?.name, code.body));
}

function exportAll(scan: FileScan, { source, target }: FindingOf<"export-all">): void {
  const exports = target ? findPlace(scan, target) : scan.usesCommonJs && placeOf(scan.exports);
  if (exports) addMembersOf(scan, exports, source);
}

function lock(scan: FileScan, { target, isFrozen }: FindingOf<"lock">, { docs }: CallSite): Place | undefined {
  const place = evaluate(scan, target, docs);
  const frozen = isFrozen && place?.declaration.kind === "object" ? place.declaration.statics : [];
  for (const member of frozen) member.readonly = true;
  return place?.declaration.kind === "variable" ? undefined : place;
}

function copy(scan: FileScan, finding: FindingOf<"copy">, { call }: CallSite): Place | undefined {
  if (finding.sources.length === 0) return undefined;
  const target =
    evaluate(scan, finding.target, []) ?? declareTarget(scan, finding) ?? declareFresh(scan, finding, call);
  if (!target) return undefined;
  // A variable's type is known by other means, so copying to it declares nothing.
  const isVariable = target.declaration.kind === "variable" && target.side === "statics";
  if (isVariable && target.declaration !== scan.exports) return undefined;
  const route = mayLackMembers(scan, target) ? routeTo(call, finding.target) : [];
  const filter = { ...(finding.isStandard && ENUMERABLE), route };
  // `merge(target, source, false)` keeps what is there, and a `mixin` may.
  const hasSwitch = finding.sources.some(({ kind }) => kind === ts.SyntaxKind.FalseKeyword);
  const overwrites = finding.givesTarget && !hasSwitch && guardsOf(call).length === 0;
  const sources = finding.sources.flatMap(
    (each) => (ts.isSpreadElement(each) && itemsListedBy(each.expression)) || each,
  );
  for (const source of sources) {
    if (finding.isDeep) mergeDeeply(scan, target, source, { route });
    else addMembersOf(scan, target, source, overwrites ? overwriting(target, filter) : filter);
  }
  return target;
}

/** `Object.assign(function () {}, { … })`, where every source is a literal. */
function declareTarget(scan: FileScan, finding: FindingOf<"copy">): Place | undefined {
  const target = withoutParentheses(finding.target);
  if (!finding.isStandard || !(isFunctionValue(target) || ts.isClassExpression(target))) return undefined;
  if (!finding.sources.map(withoutParentheses).every(isPlainLiteral)) return undefined;
  return placeOrDeclare(scan, target, [], nameFromFile(scan.file));
}

/** `module.exports = assign({ … }, require("./more"))`, where the project shows each source. */
function declareFresh(scan: FileScan, finding: FindingOf<"copy">, call: ts.CallExpression): Place | undefined {
  const { target, sources, givesTarget } = finding;
  const use = useOf(call);
  if (!givesTarget || use.role !== "stored" || !isPlainLiteral(target) || finding.isDeep) return undefined;
  const isNamed = (source: ts.Expression): boolean =>
    isOfProject(scan, source) || findPlace(scan, source)?.declaration.kind === "object";
  // With nothing but literals, it may be `Base.extend({ … }, { … })`.
  const others = sources.filter((source) => !isPlainLiteral(source));
  if (!isModuleExports(scan, use.target) || others.length === 0 || !others.every(isNamed)) return undefined;
  return placeOrDeclare(scan, target, [], nameFromFile(scan.file));
}

const isPlainLiteral = (node: ts.Node): boolean => ts.isObjectLiteralExpression(node) && !hasOpaqueMembers(node);

function inherit(scan: FileScan, finding: FindingOf<"inherit">): Place | undefined {
  const target = evaluate(scan, finding.target, []);
  const base = target && findPlace(scan, finding.base);
  const link = finding.passesStatics ? extend : extendPrototype;
  if (base) link(scan, target.declaration, base, finding.base.getStart(scan.source));
  else if (target && !target.declaration.heritage.base)
    openForUnknown(scan, { ...target, side: "instance" }, finding.base);
  return target;
}

function changePrototype(scan: FileScan, finding: FindingOf<"set-prototype">): Place | undefined {
  const target = evaluate(scan, finding.target, []);
  if (target) setPrototype(scan, target, finding.parent);
  return target;
}

function defineProperties(scan: FileScan, finding: FindingOf<"descriptors">): Place | undefined {
  const target = evaluate(scan, finding.target, []);
  if (target) addDescribedMembers(scan, target, finding.descriptors);
  return target;
}

function defineProperty(scan: FileScan, finding: FindingOf<"descriptor">, { call, docs }: CallSite): Place | undefined {
  const { key, descriptor } = finding;
  const owner = evaluate(scan, finding.target, []);
  if (!owner || !descriptor) return owner;
  const own = docs.length > 0 || !ts.isLiteralExpression(key) ? docs : scan.docsOf(call, key.text);
  const write = addKeyedMember(scan, owner, key, descriptor, own) ? undefined : asKeyedWrite(call);
  if (write) setComputed(scan, owner, write);
  return owner;
}
