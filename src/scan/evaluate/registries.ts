// `atlas.regions[name] = …` in a function: an object or a class that is filled as the program runs takes any name.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { OWN_CONSTANTS, workOut } from "../../code/constants.js";
import type { Invocation } from "../../code/lists.js";
import { baseExpressionOf } from "../../code/mixins.js";
import { functionNamedBy, originOf, pathOf } from "../../code/origins.js";
import { type Binding, bindingOf, functionAround } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { useOf, usesOf } from "../../code/uses.js";
import { setsAnyName } from "../../code/writes.js";
import { simpleName } from "../../model/build-types.js";
import { type Declaration, type Place } from "../../model/declarations.js";
import { leaveOpen } from "../../model/homes.js";
import { asAccess, dottedNames, type FunctionCode, isFallback, withoutParentheses } from "../../syntax/nodes.js";
import { asKeyedWrite, type KeyedWrite, loopOf, loopThatGives, rewritesKey } from "../idioms/keyed-writes.js";
import { findingOf } from "../idioms/table.js";
import { turnsOf } from "../made/turns.js";
import { isContainer, originalOf, placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { constantName, formulasOf } from "../state/formulas.js";
import { findPlace, isOfProject } from "../state/places.js";
import { noteUnnamed } from "./lost-track.js";
import { isSymbol } from "./members.js";
import { isReadAsWrapper } from "./wrappers.js";

/** The object that is the `this` of each of its functions. */
const owners = fileTable(() => new Map<ts.Node, Declaration>());

export function noteOwnMethod(scan: FileScan, code: FunctionCode, owner: Declaration): void {
  owners(scan).set(code, owner);
}

export const ownerOfMethod = (scan: FileScan, code: ts.Node): Declaration | undefined => owners(scan).get(code);

export function openRegistries(scan: FileScan): void {
  const { assignments, calls } = scan.places.file.lists;
  const keyed = assignments.filter(({ left }) => ts.isElementAccessExpression(left) && !asAccess(left));
  const writes = [
    ...keyed.flatMap((each) => asKeyedWrite(each) ?? []),
    ...calls.flatMap((each) => asAddition(each) ?? []),
  ];
  for (const write of writes) {
    const registries = valuesOf(write.holder).flatMap((value) => registryNamedBy(scan, value) ?? []);
    if (registries.length === 0) {
      openStatedBase(scan, write);
      openElsewhere(scan, write);
    } else if (addsAnyName(scan, write)) {
      for (const registry of registries)
        if (!setsOnlyMembers(scan, write, registry)) leaveOpen(registry, scan.at(write.code));
    }
  }
}

/** `["read", "write"].forEach((name) => { api[name] = … })`, where the owner has each of those names already. */
function setsOnlyMembers(scan: FileScan, write: Addition, { declaration, side }: Place): boolean {
  const loop = loopThatGives(write);
  if (!loop || loop.counts) return false;
  const names = workOut(turnsOf(loop, formulasOf(scan)).list, OWN_CONSTANTS);
  return Array.isArray(names) && names.every((name) => scan.members.value(declaration[side], name));
}

/** The file's own exports, or what another file of the project exports, which linking opens. */
function openElsewhere(scan: FileScan, write: Addition): void {
  const root = pathOf(write.holder)?.root;
  const isOwnExports = scan.usesCommonJs && root?.kind === "global" && dottedNames(write.holder)?.at(-1) === "exports";
  const isImported = scan.places.has(root) && isOfProject(scan, write.holder);
  const owner = (isOwnExports || isImported) && addsAnyName(scan, write) ? findPlace(scan, write.holder) : undefined;
  if (owner) noteUnnamed(scan, owner, write.code, true);
}

/** A function fills a subclass of its own, and its `@returns` names the base. Consumers know those instances by that name. */
function openStatedBase(scan: FileScan, write: Addition): void {
  const prototype = asAccess(write.holder);
  const subclass = prototype?.name === "prototype" ? bindingOf(prototype.holder) : undefined;
  const code = subclass?.kind === "class" ? subclass.declarations[0]!.parent : undefined;
  const base = code && ts.isClassLike(code) ? baseExpressionOf(code) : undefined;
  const factory = base && functionAround(code!);
  const result = factory && scan.signatureOf(factory)?.returns;
  if (!result || !ts.isIdentifier(base) || simpleName(result) !== base.text || !addsAnyName(scan, write)) return;
  const declaration = findPlace(scan, base)?.declaration;
  if (declaration) noteUnnamed(scan, { declaration, side: "instance" }, write.code);
}

type Addition = Pick<KeyedWrite, "code" | "holder" | "key">;

/** `addMethod(Shape.prototype, name, code);`, where the name, or the object of members, is what the caller gives. */
function asAddition(call: Invocation): Addition | undefined {
  const [holder, key] = call.arguments ?? [];
  if (!holder || !key || asAccess(holder)?.name !== "prototype") return undefined;
  const isAdded = useOf(call).role === "statement" && bindingOf(key)?.kind === "parameter";
  return asKeyedWrite(call) ?? (isAdded && mayAddToFirst(call) ? { code: call, holder, key } : undefined);
}

/** A function that we can see must set a key of its first argument, or pass that on. */
function mayAddToFirst({ expression }: Invocation): boolean {
  const code = functionNamedBy(bindingOf(expression));
  const first = code && summaryOf(code).parameters[0];
  if (!first || summaryOf(code).readsArguments) return true;
  return setsAnyName(first) || usesOf(first).some(({ role }) => role !== "member" && role !== "tested");
}

/** The expression itself, and the default of a parameter: `root = root || atlas.regions`. */
function valuesOf(holder: ts.Expression): ts.Expression[] {
  const binding = bindingOf(holder);
  const given = binding?.kind === "parameter" ? changesOf(binding).flatMap(({ value }) => value ?? []) : [];
  return [holder, ...given.map(withoutParentheses).map((value) => (isFallback(value) ? value.right : value))];
}

function registryNamedBy(scan: FileScan, expression: ts.Expression): Place | undefined {
  const origin = originOf(expression);
  const isPrototype = origin?.path.at(-1) === "prototype";
  let found = origin && rootOf(scan, origin.root);
  for (const name of origin?.path.slice(0, isPrototype ? -1 : undefined) ?? [])
    found = found && scan.members.value(originalOf(found).statics, name);
  const object = found && originalOf(found);
  if (!object || object === scan.globals) return undefined;
  if (isPrototype) return object.kind === "class" ? { declaration: object, side: "instance" } : undefined;
  const isListOfExports = object === scan.exports && object.naming.anonymous && object.kind === "object";
  return isContainer(object) && !isListOfExports ? placeOf(object) : undefined;
}

function rootOf(scan: FileScan, root: Binding): Declaration | undefined {
  if (root.kind === "this") return owners(scan).get(root.scope.node);
  if (root.name === "exports" && scan.places.isGlobal(root)) return scan.exports;
  const place = scan.places.get(root);
  return place?.side === "statics" ? place.declaration : undefined;
}

function addsAnyName(scan: FileScan, { code, holder, key }: Addition): boolean {
  if (ts.isLiteralExpression(key) || isSymbol(scan, key) || constantName(scan, key) !== undefined) return false;
  let runsLater = false;
  for (let node = code; node.parent; node = node.parent) {
    const loop = loopOf(node);
    if (loop && rewritesKey({ holder, key }, loop)) return false;
    runsLater ||= ts.isFunctionLike(node) && !isReadAtLoad(scan, node);
  }
  return runsLater;
}

/** A wrapper, a loop's function, or a helper that only top-level code calls. The names that it sets are read there. */
function isReadAtLoad(scan: FileScan, code: ts.SignatureDeclaration): boolean {
  const isOfLoop = findingOf("loop", code.parent) ?? findingOf("export-all", code.parent);
  if (isOfLoop || isReadAsWrapper(scan, code)) return true;
  const declaration = ts.isVariableDeclaration(code.parent) ? code.parent : code;
  const binding = bindingOf(declaration.name);
  const isExported = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0;
  if (isExported || functionNamedBy(binding) !== code) return false;
  return usesOf(binding).every(({ role, node }) => {
    const caller = functionAround(node);
    const isVisitor = role === "argument" && findingOf("named-visitor", node.parent) !== undefined;
    return (role === "called" || isVisitor) && (!caller || isReadAsWrapper(scan, caller));
  });
}
