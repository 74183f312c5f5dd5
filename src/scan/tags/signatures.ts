import { ts } from "ts-morph";
import { summaryOf } from "../../code/summary.js";
import { problem } from "../../diagnostics/catalogue.js";
import { type Doclet, docOf, findTag, hoverOf, resultHover, type Tag, tagsNamed } from "../../doclet/index.js";
import {
  anyType,
  holeSlot,
  inferredSlot,
  isKeyword,
  keyword,
  platformType,
  simpleName,
  unionMembers,
  unionOf,
  writtenSlot,
} from "../../model/build-types.js";
import { flatMap } from "../../model/lists.js";
import type { FunctionOutline } from "../../model/modules.js";
import { isCapitalized } from "../../model/names.js";
import type { Parameter, Signature, Slot, TypeNode, TypeParameter } from "../../model/types.js";
import { readCallFacts } from "../calls/index.js";
import type { CodeContext } from "./context.js";
import { type ParameterList, parametersFromTags, parametersOf } from "./parameters.js";
import { objectOf, tagTrees, withShape } from "./shapes.js";
import { type FunctionCode, hasModifier, isFunctionValue, plainName } from "../../syntax/nodes.js";
import { isBuiltInValue, isNamed, slotOf, type TagContext } from "./tag-types.js";
import { typeParametersOf } from "./type-parameters.js";
import { withResultType } from "./unbraced.js";
import { withPropertiesPlaced, withReceiverTag } from "./value-tags.js";

interface FunctionKind {
  async: boolean;
  generator: boolean;
}

/** A signature that only tags describe. With no `@returns`, it returns `otherwise`. */
export function signatureFromTags(
  context: TagContext,
  given: Doclet,
  otherwise: TypeNode = keyword("void"),
): Signature {
  const doclet = withReceiverTag(given);
  const kind = { async: !!findTag(doclet, "async"), generator: !!findTag(doclet, "generator", "yields") };
  const signature = buildSignature(context, doclet, parametersFromTags(context, doclet), kind);
  // A `@returns` with words but no type says that there is a result.
  const isUntyped = findTag(doclet, "returns") !== undefined && otherwise.kind === "keyword";
  signature.returns ??= isUntyped ? anyType() : otherwise;
  return signature;
}

/** The public signatures of a function, one for each overload, and the outline that inference needs of its code. */
export function signaturesOf(
  scan: CodeContext,
  given: Doclet[],
  code: FunctionCode,
): { signatures: Signature[]; outline: FunctionOutline } {
  const docs = given
    .map(withReceiverTag)
    .map((each) => (isPlainFunction(code, each) ? withPropertiesPlaced(scan, each) : each));
  const kind = { async: hasModifier(code, ts.SyntaxKind.AsyncKeyword), generator: code.asteriskToken !== undefined };
  const overloads = overloadDoclets(docs);
  const own = docs.findLast((doclet) => !overloads.includes(doclet));

  const implementation = buildSignature(scan, own, parametersOf(scan, own, code), kind);
  const written = implementation.returns as Slot | undefined;
  if (written && summaryOf(code).returns.length) written.ifLost = { kind: "result", extent: scan.range(code) };
  implementation.returns ??= resultOfCode(scan, code, kind);
  if (overloads.length === 0) implementation.code = readCallFacts(scan, code, implementation);
  const signatures = overloads.map((doclet) => overloadSignature(scan, doclet, kind, implementation));

  for (const parameter of signatures.length ? implementation.parameters : []) typeFromOverloads(parameter, signatures);
  const names = code.parameters.map(({ name }, index) => plainName(name) ?? `pattern${index}`);
  const outline = {
    body: code.body && ts.isBlock(code.body) ? code.body.getStart(scan.source) : undefined,
    ...scan.range(code),
    isExpression: isFunctionValue(code),
    isConstructor: ts.isConstructorDeclaration(code),
    names,
    signatures: [...signatures, implementation],
  };
  scan.module.outline.functions.push(outline);
  scan.module.outline.signatureComments.push(...docs.map(({ start, end }) => ({ start, end })));
  return { signatures: signatures.length ? signatures : [implementation], outline };
}

/** The doclets that are marked `@overload`, or else all of a function's doclets if it has several. */
function overloadDoclets(docs: Doclet[]): Doclet[] {
  const marked = docs.filter((doclet) => findTag(doclet, "overload"));
  if (marked.length > 0) return marked;
  return docs.length > 1 ? docs : [];
}

/** An overload takes the result and the description of the implementation, where it has none of its own. */
function overloadSignature(
  context: TagContext,
  doclet: Doclet,
  kind: FunctionKind,
  implementation: Signature,
): Signature {
  const signature = buildSignature(context, doclet, parametersFromTags(context, doclet), kind);
  signature.returns ??= implementation.returns;
  if (findTag(doclet, "private", "ignore")) signature.hidden = "private";
  else if (findTag(doclet, "internal")) signature.hidden = "internal";
  const description = signature.doc?.text || implementation.doc?.text;
  signature.doc = docOf(description ?? "", signature.doc?.tags ?? []);
  return signature;
}

/** The `@property` tags of a constructor are about its instances. */
function isPlainFunction(code: FunctionCode, doclet: Doclet): boolean {
  if (!findTag(doclet, "property") || findTag(doclet, "class", "constructs") || ts.isConstructorDeclaration(code))
    return false;
  return ts.isMethodDeclaration(code) || !(summaryOf(code).usesThis || isCapitalized(plainName(code.name) ?? ""));
}

/** Inference reads the body, whose parameter has a type only in the comment of one overload. */
function typeFromOverloads(parameter: Parameter, overloads: Signature[]): void {
  const [only, other] = overloads.flatMap(({ parameters }) => parameters.filter(({ name }) => name === parameter.name));
  const isUnwritten = parameter.type.kind === "slot" && parameter.type.origin === "unwritten";
  const isGeneric = overloads.some(({ typeParameters }) => typeParameters.length > 0);
  if (only && !other && isUnwritten && !isGeneric && only.rest === parameter.rest) parameter.type = only.type;
}

function buildSignature(
  context: TagContext,
  doclet: Doclet | undefined,
  list: ParameterList,
  kind: FunctionKind,
): Signature {
  const hover = hoverOf(doclet);
  const typeParameters = typeParametersOf(context, doclet);
  return {
    typeParameters,
    receiver: slotOf(context, findTag(doclet, "this")),
    parameters: list.parameters,
    returns: writtenResult(context, doclet, kind, typeParameters),
    async: kind.async && !kind.generator,
    doc: docOf(hover?.text ?? "", [...list.hover, ...resultHover(doclet), ...(hover?.tags ?? [])]),
    problems: list.problems.length ? list.problems : undefined,
  };
}

function writtenResult(
  context: TagContext,
  doclet: Doclet | undefined,
  kind: FunctionKind,
  typeParameters: TypeParameter[],
): Slot | undefined {
  const chainable = findTag(doclet, "chainable");
  if (chainable && !findTag(doclet, "returns")?.type)
    return writtenSlot({ file: context.file, offset: chainable.offset }, keyword("this"));
  const result = returnedType(context, doclet, typeParameters);
  const yielded = slotOf(context, findTag(doclet, "yields"));
  return kind.generator ? generatorResult(kind, result, yielded) : result;
}

/** The type that a doclet's `@returns` tags give together: each is an alternative, or a member of the first. */
function returnedType(
  context: TagContext,
  doclet: Doclet | undefined,
  typeParameters: TypeParameter[],
): Slot | undefined {
  const typeNames = typeParameters.map(({ name }) => name);
  const [first, ...later] = tagsNamed(doclet, "returns").map((tag) => withResultType(tag, typeNames));
  const members = flatMap(later, (tag) => asResultMember(tag) ?? []);
  const alternatives = [first, ...later.filter((tag) => !asResultMember(tag))];
  const [result, ...others] = flatMap(alternatives, (tag) => slotOf(context, tag) ?? []);
  if (!result) return undefined;
  if (members.length) result.type = withShape(result.type, objectOf(context, tagTrees(context, members)));
  if (others.length) {
    result.type = unionOf([result.type, ...others]);
    // Inference may replace the whole union, and the faults of its alternatives must outlive that.
    result.problems = [result, ...others].flatMap(({ problems }) => problems?.splice(0) ?? []);
  }
  return result;
}

/** What a generator function returns, from the types of its `@returns` and its `@yields`. */
function generatorResult(kind: FunctionKind, result: Slot | undefined, yielded: Slot | undefined): Slot | undefined {
  // A generator gives no promise either, so `@returns {Promise<string>}` is what each step resolves to.
  const promise = kind.async && result?.type.kind === "name" && isNamed(result, "Promise") ? result.type : undefined;
  if (promise && yielded) return generatorResult(kind, undefined, yielded);
  if (promise) {
    const awaited = promise.args[0] ?? anyType();
    const isIterator = isIteratorName(simpleName(awaited));
    return { ...result!, type: isIterator ? awaited : generatorOf(kind, awaited, keyword("void")) };
  }
  // A generator cannot return a string, so `@returns {string}` is what it yields.
  if (result && !yielded && isPlainValue(result))
    return { ...result, type: generatorOf(kind, result.type, keyword("void")) };
  if (!yielded || (result && isWholeIterator(result))) return result;
  const finalValue = result && !isBareIterator(result) ? result : keyword("void");
  return { ...yielded, type: generatorOf(kind, yielded, finalValue), problems: undefined };
}

/** `@returns {number} result.count`, after a `@returns {Object} result`. */
function asResultMember(tag: Tag): Tag | undefined {
  const [whole, open, subject] =
    /^\s*(\[?)(?:[\w$]{2,}|[\w$]+\[\])\.([\w$]+(?:(?:\[\])?\.[\w$]+)*)\]?(?=\s|$)/.exec(tag.text) ?? [];
  return whole ? { ...tag, subject, optional: open === "[", text: tag.text.slice(whole.length) } : undefined;
}

function generatorOf({ async }: FunctionKind, yields: TypeNode, returns: TypeNode): TypeNode {
  return platformType(async ? "AsyncGenerator" : "Generator", yields, returns, keyword("unknown"));
}

/** A type that no generator has. Any other name may stand for an iterator, and is taken at its word. */
function isPlainValue(type: TypeNode): boolean {
  return unionMembers(type).every(
    (each) =>
      each.kind === "array" ||
      each.kind === "tuple" ||
      each.kind === "literal" ||
      isKeyword(each, "string", "number", "boolean", "null") ||
      isBuiltInValue(each),
  );
}

function isIteratorName(name: string | undefined): boolean {
  return name !== undefined && (name.includes("Generator") || name.includes("Itera"));
}

/** `Generator`, `Iterable` and the like, without the arguments that `@yields` can supply. */
function isBareIterator({ type }: Slot): boolean {
  return type.kind === "name" && type.args.length === 0 && isIteratorName(simpleName(type));
}

/** Whether a generator's `@returns` is the type of the iterator, rather than of the value that ends it. */
function isWholeIterator(result: Slot): boolean {
  const name = simpleName(result);
  if (name === undefined) return !isKeyword(result, "void", "undefined", "string", "number", "boolean");
  return isIteratorName(name) && !isBareIterator(result);
}

function resultOfCode(scan: CodeContext, code: FunctionCode, kind: FunctionKind): Slot {
  const at = scan.at(code.name ?? code);
  const { returns, alwaysThrows } = summaryOf(code);
  const isVoid =
    ts.isConstructorDeclaration(code) || (code.body && ts.isBlock(code.body) && !kind.generator && !returns.length);
  if (isVoid)
    return inferredSlot(at, keyword(alwaysThrows && ts.isArrowFunction(code) && !kind.async ? "never" : "void"));
  const slot = holeSlot(at, { kind: "result", extent: scan.range(code) });
  for (const { value } of returns) noteBareCast(scan, value, slot);
  return slot;
}

/** A returned value that is cast without parentheses. */
function noteBareCast(scan: CodeContext, value: ts.Node, result: Slot): void {
  const cast = !isFunctionValue(value) && findTag(scan.docsOf(value).at(-1), "type");
  if (!cast || !cast.type || scan.source.text[value.getStart(scan.source)] === "(") return;
  (result.problems ??= []).push(problem("cast-without-parentheses", scan.at(cast.offset)));
  scan.module.outline.bareCasts.push(scan.range(value));
}
