// Calls of the project's own functions that may put members on an object. Linking decides, since the function may be
// another file's.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { literalValue } from "../../code/formulas.js";
import { onlyReadsFirst } from "../../code/helpers.js";
import { subclassingOf } from "../../code/mixins.js";
import { isSameValue, originOf, pathOf, positionIn } from "../../code/origins.js";
import { bindingOf, scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import type { Doclet } from "../../doclet/index.js";
import { anySignature, unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type Place, update } from "../../model/declarations.js";
import type { MemberFilter } from "../../model/formula.js";
import {
  type Effect,
  type Helper,
  type HelperArgument,
  type HelperCall,
  type Operand,
  RECEIVER,
} from "../../model/made-members.js";
import type { Position } from "../../model/source.js";
import { asAccess, type FunctionCode, isAssignment, isFallback, withoutParentheses } from "../../syntax/nodes.js";
import { firstCalleeOf } from "../idioms/chains.js";
import type { FindingOf } from "../idioms/findings.js";
import { findingOf } from "../idioms/table.js";
import { routeTo } from "../made/conditions.js";
import { helperByName, type InnerCalls, readHelper } from "../made/effects.js";
import type { Turns } from "../made/turns.js";
import { isContainer, placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { formulasOf } from "../state/formulas.js";
import { findPlace, foreignPath } from "../state/places.js";
import { longnameOf } from "../tags/describe.js";
import { placeOrDeclare } from "./effects.js";
import { installsOf, readInstaller, setsMembers } from "./installers.js";
import { placesListedBy } from "./item-loops.js";
import { filledByStranger } from "./lost-track.js";
import { hasOpaqueMembers, mayLackMembers } from "./objects.js";
import { methodsByClass } from "./this-members.js";
import { define, type Definition } from "./values.js";

const helperCalls = fileTable(() => new Map<ts.Node, HelperCall>());

/** What each function's body does, apart from the members that it names itself. */
const helpers = fileTable(() => new Map<Declaration, Helper | undefined>());

/** Gives each function that another file can call what it does to its arguments. */
export function readHelpers(scan: FileScan): void {
  const methods = new Set([...methodsByClass(scan).values()].flat());
  for (const [declaration, { code, outline }] of scan.functions) {
    if (methods.has(code) || !code.body) continue;
    const read = helperOf(scan, declaration);
    const effects = [...installsOf(scan, { code, outline }), ...(read?.effects ?? [])];
    if (effects.length > 0) {
      const returns = positionIn(code, summaryOf(code).returnedBinding);
      update(declaration, { value: { helper: { effects, returns, gives: objectGivenBy(scan, code) } } });
    }
    if (onlyReadsFirst(code)) update(declaration, { value: { onlyReadsFirst: true } });
    const makesSubclass = subclassingOf(code);
    if (makesSubclass) update(declaration, { value: { makesSubclass } });
  }
}

/** `return this` or `return library`, on every way out of the function. */
function objectGivenBy(scan: FileScan, code: FunctionCode): Operand | undefined {
  const { returns, hasBareReturn, returnsDirectly } = summaryOf(code);
  const last = returns.at(-1);
  if (!last?.isCertain || hasBareReturn || !returnsDirectly) return undefined;
  if (!returns.every(({ value }) => isSameValue(value, last.value))) return undefined;
  return isThisOf(last.value, code) && !ts.isArrowFunction(code)
    ? { position: RECEIVER, side: "statics" }
    : findPlace(scan, last.value);
}

/** More helpers than an object is handed through. Generated code may have thousands, which the stack cannot hold. */
const LONGEST_CHAIN = 64;
/** The helpers that are being read, each for a call in the one before it. */
const openChain = fileTable((): Declaration[] => []);

export function helperOf(scan: FileScan, declaration: Declaration): Helper | undefined {
  const code = scan.functions.get(declaration)?.code;
  if (code && !helpers(scan).has(declaration) && openChain(scan).length < LONGEST_CHAIN) {
    // A function may call itself.
    helpers(scan).set(declaration, undefined);
    const calls: InnerCalls = {
      mayBeHelper: (callee) => mayBeHelper(scan, callee),
      memberOf: (value, call) => memberOfInnerCall(scan, value, call),
    };
    const chain = openChain(scan);
    chain.push(declaration);
    helpers(scan).set(declaration, readHelper(scan, code, calls));
    chain.pop();
  }
  return helpers(scan).get(declaration);
}

function memberOfInnerCall(scan: FileScan, value: ts.Expression, call: ts.CallExpression): Declaration {
  const member = createDeclaration("variable", "", scan.at(call));
  // A comment that names its member is read as a doclet of its own.
  const docs = scan.docsOf(call, "").filter((doclet) => !longnameOf(doclet, "member"));
  define(scan, member, { docs, value });
  return member;
}

function mayBeHelper(scan: FileScan, callee: Declaration): boolean {
  const code = scan.functions.get(callee)?.code;
  return code ? helperOf(scan, callee) !== undefined || setsMembers(code) : mayBeOwnFunction(scan, callee);
}

/** Whether a function of the file sets members under the names that it is given. */
export function definesMembers(scan: FileScan, callee: Declaration | undefined): boolean {
  const effects = (callee && helperOf(scan, callee)?.effects) ?? [];
  const passesName = (effect: Effect): boolean => effect.kind === "call" && effect.args.length > 1;
  return effects.some((effect) => effect.kind === "define" || passesName(effect));
}

/** Where a call stands. */
interface Surroundings {
  /** Those of the loop around it. */
  turns?: Turns;
  /** The constructor around it, and what that makes. */
  maker?: { code: FunctionCode; instance: Place };
}

export function noteHelperCall(
  scan: FileScan,
  call: ts.CallExpression,
  docs: Doclet[],
  around: Surroundings = {},
): void {
  const { turns, maker } = around;
  const { callee: written, self, args: given } = findingOf("invocation", call)!;
  const called = self ? written : (firstCalleeOf(call) ?? written);
  const callee = call.arguments.length > 0 ? findPlace(scan, called)?.declaration : undefined;
  const ifUnseen = helperByName(call);
  const isBorrowed = self !== undefined && callee !== undefined && scan.functions.has(callee);
  if (!callee || !(ifUnseen || isBorrowed || mayBeHelper(scan, callee))) return;

  const placeOfArgument = (argument: ts.Expression | undefined): Place | undefined => {
    if (!argument || isOfLoop(argument, turns)) return undefined;
    if (maker && isThisOf(argument, maker.code)) return maker.instance;
    const node = withoutParentheses(argument);
    return findPlace(scan, isAssignment(node) ? node.left : node);
  };
  const places = given.map(placeOfArgument);
  const receiver = placeOfArgument(self ?? asAccess(called)?.holder);
  const helper = helperOf(scan, callee);
  if (!helper && !places.some(Boolean) && !(self && receiver)) return;
  const code = scan.functions.get(callee)?.code;
  if (code && places.some((place) => place?.side === "instance" || (place && !maker && takesMembers(scan, place))))
    readInstaller(scan, callee, true);

  const owner = places.find((place) => place && takesMembers(scan, place));
  const reader = turns?.reader ?? formulasOf(scan);
  const args = given.map((argument, position): HelperArgument => {
    // A constructor's literals are read as its assignments are.
    const mayListMembers = owner && !turns && !maker && position > 0 && (!code || helper);
    const place = places[position] ?? (mayListMembers ? declareLiteral(scan, argument, owner) : undefined);
    const parameter = maker && parameterNamedBy(argument, maker.code);
    const formula = isSwitch(argument) ? reader.read(argument) : reader.readName(argument);
    const items = maker ? [] : placesListedBy(scan, argument);
    return items.length > 0 ? { place, formula, items } : { place, formula, parameter };
  });
  const at = scan.at(call);
  const loop = turns && { list: turns.list, id: turns.id };
  const noted: HelperCall = {
    callee,
    ifUnseen,
    receiver,
    args,
    described: createDeclaration("variable", "", at),
    loop,
    mayFill:
      turns || ifUnseen ? undefined : filledByStranger(scan, call, self ? [receiver] : places, maker !== undefined),
    isChained: called !== written,
    route: owner && !turns && mayLackMembers(scan, owner) ? routeTo(call, given[places.indexOf(owner)]!) : [],
    at,
  };
  // The comment above any other call is left to say for itself what it describes.
  const isNamed = !maker || given.some(ts.isStringLiteralLike);
  const mayDefine = code ? definesMembers(scan, callee) : owner !== undefined && given.length > 1 && !ifUnseen;
  if (mayDefine && isNamed) describeMembers(scan, noted, given, { docs, owner: owner ?? ownTarget(helper) }, turns);
  scan.module.helperCalls.push(noted);
  helperCalls(scan).set(call, noted);
}

/** `true` and `false` name nothing, but may decide a condition of the helper. */
const isSwitch = (argument: ts.Expression): boolean => typeof literalValue(argument) === "boolean";

/** Gives the call, and each argument that follows a name, the member that it would make. */
function describeMembers(
  scan: FileScan,
  call: HelperCall,
  given: readonly ts.Expression[],
  definition: Definition,
  turns: Turns | undefined,
): void {
  const { args, at } = call;
  const memberWith = (value?: ts.Expression): Declaration => {
    const member = createDeclaration("variable", "", at);
    define(scan, member, { ...definition, value });
    return member;
  };
  const namePosition = args.findIndex(
    ({ formula, place }, position) => formula && !isSwitch(given[position]!) && (!place || place !== definition.owner),
  );
  if (namePosition < 0) return;
  for (const [position, argument] of given.entries()) {
    const mayBeValue = position > namePosition && !ts.isSpreadElement(argument);
    if (mayBeValue && !isLocal(scan, argument, turns)) args[position]!.member = memberWith(argument);
  }
  call.described = memberWith();
}

/** `table[name] = wrap(table[name])`, for each member of `table`. */
export function noteWrappedMembers(scan: FileScan, table: Declaration, call: ts.CallExpression): void {
  const callee = findPlace(scan, call.expression)?.declaration;
  if (!callee || !mayBeHelper(scan, callee)) return;
  const at = scan.at(call);
  for (const member of table.statics) {
    const described = createDeclaration("variable", "", at);
    scan.module.helperCalls.push({ callee, args: [{ place: placeOf(member) }], replacesArgument: true, described, at });
  }
}

/** Leaves a copy to linking, since its target is another file's. */
export function noteCopy(scan: FileScan, target: Place, source: Place, at: Position, filter?: MemberFilter): void {
  const ifUnseen: Helper = { effects: [{ kind: "copy", target, source, filter }] };
  scan.module.helperCalls.push({ ifUnseen, args: [], described: createDeclaration("variable", "", at), at });
}

function isThisOf(argument: ts.Expression, code: FunctionCode): boolean {
  const origin = originOf(argument);
  return origin?.path.length === 0 && origin.root === scopeOf(code).lookUp("this");
}

/** The `options` of `options` and of `options || {}`, if that is a parameter of `code`. */
export function parameterNamedBy(expression: ts.Expression, code: FunctionCode): string | undefined {
  const node = withoutParentheses(expression);
  const binding = bindingOf(isFallback(node) ? node.left : node);
  return positionIn(code, binding) === undefined ? undefined : binding!.name;
}

/** Says that a variable takes the result of a call, which may be a helper's. */
export function noteHelperResult(scan: FileScan, call: ts.CallExpression, variable: Declaration): void {
  const noted = helperCalls(scan).get(call);
  if (noted) noted.result = variable;
}

/** Whether an argument starts with the loop's variable, which may be declared outside the loop. */
export function isOfLoop(argument: ts.Expression, turns: Turns | undefined): boolean {
  const root = pathOf(argument)?.root;
  return root !== undefined && turns?.reader.inputs.has(root) === true;
}

function isLocal(scan: FileScan, argument: ts.Expression, turns: Turns | undefined): boolean {
  const root = pathOf(argument)?.root;
  return root !== undefined && (isOfLoop(argument, turns) || !scan.isTopLevel(root));
}

/** The `{ … }` of `mixInto(owner, { … })`. */
function declareLiteral(scan: FileScan, argument: ts.Expression, owner: Place): Place | undefined {
  if (!ts.isObjectLiteralExpression(argument) || hasOpaqueMembers(argument)) return undefined;
  const place = placeOrDeclare(scan, argument, [], "_members");
  for (const member of owner.side === "instance" ? place.declaration.statics : []) {
    const read = scan.functions.get(member);
    if (read?.outline && !ts.isArrowFunction(read.code)) read.outline.instanceOf ??= owner.declaration;
  }
  return place;
}

/** An import of a file of the project, or a global of another script. */
function mayBeOwnFunction({ usesCommonJs, usesEsModules }: FileScan, callee: Declaration): boolean {
  const path = foreignPath(callee);
  if (!path) return false;
  return path.from ? !isBuiltin(path.from.specifier) : !usesCommonJs && !usesEsModules;
}

function takesMembers(scan: FileScan, { declaration, side }: Place): boolean {
  const isOwn = isContainer(declaration) || declaration === scan.exports || declaration.statics.length > 0;
  return declaration !== scan.globals && (side === "instance" || isOwn);
}

/** The object that a helper fills, where that is not one of its arguments. */
function ownTarget(helper: Helper | undefined): Place | undefined {
  const target = helper?.effects.find((effect) => effect.kind !== "call")?.target;
  return target && "declaration" in target ? target : undefined;
}

/** `delegate(proto, "response").method("redirect").getter("status")` */
export function addDelegates(scan: FileScan, { target, field, members }: FindingOf<"delegate">): void {
  const owner = findPlace(scan, target);
  if (!owner) return;
  const forwardsTo = formulasOf(scan).readName(field);
  for (const { key, isMethod, isReadonly } of members) {
    const at = scan.at(key);
    const member = isMethod
      ? createDeclaration("function", "", at, { signatures: [anySignature()] })
      : createDeclaration("variable", "", at, { type: unwrittenSlot(at), readonly: isReadonly });
    scan.module.madeMembers.push({ owner, names: formulasOf(scan).readName(key), member, forwardsTo, at });
  }
}
