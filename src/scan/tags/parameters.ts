// Joins a function's `@param` tags to the parameters in its code.
import { ts } from "ts-morph";
import { summaryOf } from "../../code/summary.js";
import { usesOf } from "../../code/uses.js";
import { problem } from "../../diagnostics/catalogue.js";
import { isMisspelling } from "../../diagnostics/nearest.js";
import { type Doclet, findTag, hoverOf, parameterHover, type Tag } from "../../doclet/index.js";
import {
  anyType,
  arrayOf,
  bare,
  inferredSlot,
  isKeyword,
  keyword,
  unionOf,
  unwrittenSlot,
  writtenSlot,
} from "../../model/build-types.js";
import { flatMap } from "../../model/lists.js";
import { toBindable, uniqueName } from "../../model/names.js";
import type { Doc, Problem } from "../../model/source.js";
import type { Member, ObjectType, Parameter, Slot, TypeNode } from "../../model/types.js";
import { someType } from "../../model/walk.js";
import { restList } from "../../types/index.js";
import type { CodeContext } from "./context.js";
import { plainType, primitiveOfText, slotOfValue } from "./literals.js";
import { addMoreArguments, isTakenAsList } from "./more-arguments.js";
import { renamings, shapedSlot, type TagTree, tagTrees } from "./shapes.js";
import { type FunctionCode, plainName } from "../../syntax/nodes.js";
import { isBareObject, isSpelled, markedSlot, slotOf, type TagContext, treeOf } from "./tag-types.js";
import { withParameterType } from "./unbraced.js";
import { inlineTypeTag, parameterTags } from "./value-tags.js";

export interface ParameterList {
  parameters: Parameter[];
  hover: Doc["tags"];
  problems: Problem[];
}

/** The parameters of something that has no code, or whose code does not list them. */
export function parametersFromTags(context: TagContext, doclet: Doclet | undefined): ParameterList {
  const trees = tagTrees(context, parameterTags(doclet), findTag(doclet, "callback", "typedef") !== undefined);
  const middle = trees.findIndex((tree) => isVariadic(context, tree));
  const hasTail =
    middle >= 0 && middle < trees.length - 1 && trees.slice(middle + 1).every((tree) => isRequired(context, tree));
  const parameters = trees.map((tree, index) =>
    fromTag(context, tree, index === (hasTail ? middle : trees.length - 1)),
  );
  const list = toParameterList(parameters, trees, []);
  // No tuple can say that an optional parameter follows a variable number of them.
  if (!hasTail && middle >= 0 && middle < trees.length - 1) {
    const last = parameters.splice(middle);
    const choices = last.map(({ type, rest }) =>
      rest && bare(type).kind === "array" ? (bare(type) as TypeNode & { kind: "array" }).element : type,
    );
    const type = writtenSlot({ file: context.file, offset: trees[middle]!.offset }, arrayOf(unionOf(choices)));
    parameters.push({ name: last[0]!.name, type, rest: true });
  }
  // Only a tuple can say that parameters follow a variable number of them.
  if (hasTail) {
    const elements = parameters.splice(middle).map(({ name, type, rest }) => ({ name, type, rest }));
    const type = writtenSlot({ file: context.file, offset: trees[middle]!.offset }, { kind: "tuple", elements });
    parameters.push({ name: elements[0]!.name, type, rest: true });
  }
  return list;
}

const isVariadic = (context: TagContext, { tag }: TagTree): boolean => treeOf(context, tag)?.rest === true;

function isRequired(context: TagContext, { tag }: TagTree): boolean {
  const { rest, optional } = treeOf(context, tag) ?? {};
  return !(rest || optional || tag?.optional);
}

/** `[size=1]` says that the parameter is a number, where nothing else does. */
function slotOfDefault({ file }: TagContext, tree: TagTree | undefined): Slot | undefined {
  const name = tree?.tag?.defaultValue && primitiveOfText(tree.tag.defaultValue);
  return name ? inferredSlot({ file, offset: tree.offset }, keyword(name)) : undefined;
}

export function parametersOf(scan: CodeContext, doclet: Doclet | undefined, code: FunctionCode): ParameterList {
  const names = code.parameters.map(({ name }) => plainName(name));
  const tags = parameterTags(doclet).map((tag) => withParameterType(tag, names));
  const trees = foldIntoPatterns(scan, tagTrees(scan, tags), code);
  if (tagsListParameters(scan, doclet, trees, code)) return listedByTags(scan, doclet, trees, code);
  return listedByCode(scan, trees, code, names);
}

/** The parameters that the tags list, with what the code adds to them. */
function listedByTags(
  scan: CodeContext,
  doclet: Doclet | undefined,
  trees: TagTree[],
  code: FunctionCode,
): ParameterList {
  const list = parametersFromTags(scan, doclet);
  const { parameters } = list;
  for (const [index, parameter] of parameters.entries()) {
    const written = code.parameters[index];
    if (written?.initializer && plainName(written.name) === trees[index]?.name) parameter.optional = true;
  }
  // The tags name the first of a list that the code goes through, so there may be more like the last.
  const last = parameters.at(-1);
  if (last && !last.rest && takesRestAsList(code)) {
    const restName = plainName(code.parameters.at(-1)!.name) ?? "args";
    const name = uniqueName(restName, (each) => parameters.some((other) => other.name === each));
    const type = slotOf(scan, trees.at(-1)!.tag);
    const more = type ? { ...type, type: arrayOf(type.type) } : unwrittenSlot(scan.at(code), arrayOf(anyType()));
    parameters.push({ name, type: more, rest: true });
  }
  addMoreArguments(parameters, summaryOf(code));
  return list;
}

/** The parameters that the code lists under `names`, each with its tag. */
function listedByCode(
  scan: CodeContext,
  trees: TagTree[],
  code: FunctionCode,
  names: (string | undefined)[],
): ParameterList {
  const { bound, problems } = bindTags(scan, trees, names);
  const parameters = code.parameters.map((parameter, index) =>
    fromCode(scan, parameter, bound[index], index === code.parameters.length - 1),
  );
  // `emit(event, a1, a2)` names some of its `arguments` only to be fast.
  const lacksTags = trees.length === 0 || trees.length < names.length;
  const takesMore = lacksTags && !parameters.at(-1)?.rest && summaryOf(code).readsArguments;
  for (const [index, parameter] of parameters.entries()) {
    const isUndocumented = !bound[index] && parameter.type.kind === "slot" && parameter.type.origin === "unwritten";
    if (!isUndocumented || parameter.rest) continue;
    if (parameters[index - 1]?.optional) parameter.optional = true;
  }
  if (takesMore) parameters.push({ name: "args", type: unwrittenSlot(scan.at(code), arrayOf(anyType())), rest: true });
  else addMoreArguments(parameters, summaryOf(code));
  return toParameterList(parameters, bound, problems);
}

function takesRestAsList(code: FunctionCode): boolean {
  const { parameters } = code;
  return (
    !!parameters.at(-1)?.dotDotDotToken &&
    summaryOf(code)
      .usesOfParameter(parameters.length - 1)
      .some(isTakenAsList)
  );
}

function mayBeList(type: TypeNode): boolean {
  if (type.kind === "function") return type.signature.parameters.some(({ rest }) => rest);
  if (type.kind !== "name") return ["array", "tuple", "indexed", "mapped"].includes(type.kind);
  return type.path.steps.some(({ name }) => name.includes("Array") || name.includes("Parameters"));
}

/** Whether the parameters are those that the tags list, rather than those of the code. */
function tagsListParameters(
  scan: CodeContext,
  doclet: Doclet | undefined,
  trees: TagTree[],
  code: FunctionCode,
): boolean {
  const { parameters } = code;
  if (trees.slice(0, -1).some((tree) => isVariadic(scan, tree)) && summaryOf(code).readsArguments) return true;
  if (trees.length <= parameters.length) {
    // `(...args)` documented as the one parameter that it really takes.
    const rest = parameters.at(-1)?.dotDotDotToken && trees.length === parameters.length && trees.at(-1)?.tag;
    if (!rest || !rest.subject || rest.subject.startsWith("...") || rest.subject === plainName(parameters.at(-1)!.name))
      return false;
    const marked = treeOf(scan, rest);
    return marked !== undefined && !marked.rest && !someType(marked.type, mayBeList);
  }
  if (parameters.at(-1)?.dotDotDotToken || findTag(doclet, "abstract")) return true;
  // Code that names its parameters, and only counts its arguments, can get at no others.
  const uses = usesOf(summaryOf(code).argumentsObject);
  if (uses.some((use) => parameters.length === 0 || use.role !== "member" || use.name !== "length")) return true;
  // A stub for others to override does not name what it does not use.
  return parameters.length === 0 && summaryOf(code).isStub;
}

/** Tags that name the members of a destructured parameter directly, as in `@param a` for `({ a })`. */
function foldIntoPatterns(context: TagContext, trees: TagTree[], code: FunctionCode): TagTree[] {
  if (code.parameters.every(({ name }) => ts.isIdentifier(name))) return trees;
  let folded = trees;
  for (const [index, { name }] of code.parameters.entries()) {
    if (!ts.isObjectBindingPattern(name)) continue;
    const keys = name.elements.map((element) => plainName(element.propertyName ?? element.name));
    const members = folded.filter((tree) => keys.includes(tree.name));
    const isFlat =
      members.length > 1 ||
      (members.length === 1 && (folded.length > code.parameters.length || isPrimitive(context, members[0]!)));
    if (!isFlat) continue;
    folded = folded.filter((tree) => !members.includes(tree));
    const hasOwnTag = folded.length >= code.parameters.length;
    const owner: TagTree = hasOwnTag
      ? folded[index]!
      : { ...members[0]!, name: "", tag: undefined, children: new Map(), problems: [] };
    for (const member of members) owner.children.set(member.name, member);
    if (!hasOwnTag) folded.splice(index, 0, owner);
  }
  return folded;
}

function isPrimitive(context: TagContext, { tag }: TagTree): boolean {
  const marked = treeOf(context, tag);
  return marked !== undefined && !marked.rest && isSpelled(marked.type, "number", "boolean", "string");
}

/** Tags bind by name, and those left over by position. */
function bindTags(
  scan: CodeContext,
  trees: TagTree[],
  names: (string | undefined)[],
): { bound: (TagTree | undefined)[]; problems: Problem[] } {
  const byName = new Map<string | undefined, TagTree>(trees.map((tree) => [tree.name, tree]));
  const bound = names.map((name) => byName.get(name));
  const named = new Set(bound);
  const problems: Problem[] = [];
  const order = bound.filter((tree) => tree !== undefined);
  if (order.some((tree, index) => index > 0 && tree.offset < order[index - 1]!.offset)) {
    problems.push(problem("parameter-order", scan.at(order[0]!.offset)));
  }
  for (const [position, tree] of trees.entries()) {
    if (named.has(tree)) continue;
    const index = freePosition(position, trees.length, names, bound);
    if (index >= 0) bound[index] = tree;
    const isRenamed =
      index >= 0 && tree.name !== "" && names[index] !== undefined && names[index]!.replace(/^_+/, "") !== tree.name;
    if (index >= 0 && !isRenamed) continue;
    const at = scan.at(tree.tag?.subjectOffset ?? tree.offset);
    const isMisspelt = isRenamed && !mayBeType(tree, names[index]!) && isMisspelling(tree.name, names[index]!);
    const found = problem("unknown-parameter", at, tree.name, names[index], isMisspelt);
    const isCertain =
      isMisspelt &&
      !names.some((name, other) => other !== index && name && !bound[other] && isMisspelling(tree.name, name));
    problems.push(isCertain ? { ...found, edits: renamings(scan, tree, names[index]!) } : found);
  }
  return { bound, problems };
}

/** The parameter that a tag with an unknown name is given to, or -1. `position` is the tag's among the tags. */
function freePosition(
  position: number,
  tagCount: number,
  names: (string | undefined)[],
  bound: (TagTree | undefined)[],
): number {
  if (position < names.length && !bound[position]) return position;
  if (tagCount <= names.length) return bound.indexOf(undefined);
  // With more tags than parameters, only a pattern takes one that is out of place, since it has no name to match.
  return names.findIndex((name, at) => !name && !bound[at]);
}

/** `@param {T} [name]`, `@param {T=} name`, `@param {T} name=1` */
function isMarkedOptional(tag: Tag | undefined, marked: { optional?: boolean } | undefined): boolean {
  return tag?.optional || marked?.optional || tag?.defaultValue !== undefined;
}

/** `@param widget name`, or `@param Widget what to draw` for the parameter `widget`. */
function mayBeType({ tag, name }: TagTree, parameter: string): boolean {
  return !tag?.type && (/^[A-Z]/.test(name) || tag?.text.trimStart().startsWith(parameter) === true);
}

function fromTag(context: TagContext, tree: TagTree, isLast: boolean): Parameter {
  const marked = shapedSlot(context, tree);
  const type =
    marked?.type ?? slotOfDefault(context, tree) ?? unwrittenSlot({ file: context.file, offset: tree.offset });
  const isSpread = /^\.\.\.|\.\.\.$/.test(tree.tag?.subject ?? "");
  const rest = isLast && (marked?.rest || isSpread);
  if (rest) type.type = marked?.rest ? restList(type.type) : asList(type.type);
  const optional = !rest && (marked?.rest || isMarkedOptional(tree.tag, marked));
  return { name: tree.name, type, optional, rest };
}

/** The type of a rest parameter written without dots is the list's, unless it plainly is no list. */
function asList(type: TypeNode): TypeNode {
  const isElement = (each: TypeNode): boolean =>
    ["keyword", "literal", "function", "object"].includes(each.kind) && !isKeyword(each, "never");
  return isElement(type) || (type.kind === "union" && type.types.some(isElement)) ? arrayOf(type) : type;
}

function fromCode(
  scan: CodeContext,
  code: ts.ParameterDeclaration,
  tree: TagTree | undefined,
  isLast: boolean,
): Parameter {
  const marked = (tree && shapedSlot(scan, tree)) ?? markedSlot(scan, inlineTypeTag(scan.docsOf(code).at(-1)));
  const rest = code.dotDotDotToken !== undefined || (isLast && marked?.rest === true && !code.initializer);
  const type = typeFromKeys(scan, code, marked?.type) ?? marked?.type ?? untypedSlot(scan, code, tree);
  if (tree?.children.size && type.type.kind === "object") type.type = withUntaggedKeys(scan, type.type, code);
  if (marked && code.initializer && plainType(code.initializer, false))
    type.ifLost = { kind: "values", ranges: [scan.range(code.initializer)] };
  if (rest) type.type = marked?.rest ? restList(type.type) : asList(type.type);
  const optional = !rest && (code.initializer !== undefined || isMarkedOptional(tree?.tag, marked));
  const fallback = ts.isArrayBindingPattern(code.name) ? "items" : "options";
  return { name: plainName(code.name) ?? (tree?.name || fallback), type, optional, rest };
}

/** The comments on the keys of a pattern say more than `@param {Object}`. */
function typeFromKeys(scan: CodeContext, code: ts.ParameterDeclaration, written: Slot | undefined): Slot | undefined {
  if (!written || !isBareObject(written) || !ts.isObjectBindingPattern(code.name)) return undefined;
  const pattern = undocumentedSlot(scan, code);
  return hasWrittenKey(pattern) ? pattern : undefined;
}

/** The type of a parameter whose tag gives none. A default in the code counts before one in the tag. */
function untypedSlot(scan: CodeContext, code: ts.ParameterDeclaration, tree: TagTree | undefined): Slot {
  const ofTag = code.initializer ? undefined : slotOfDefault(scan, tree);
  return ofTag ?? undocumentedSlot(scan, code);
}

/** A pattern may take more than its tags name. A caller who follows the tags leaves those out, so they are optional. */
function withUntaggedKeys(
  scan: CodeContext,
  shape: ObjectType,
  code: ts.ParameterDeclaration | ts.BindingElement,
): ObjectType {
  if (!ts.isObjectBindingPattern(code.name)) return shape;
  const { elements } = code.name;
  const pattern = undocumentedSlot(scan, code).type as ObjectType;
  const rest = plainName(elements.find(({ dotDotDotToken }) => dotDotDotToken)?.name);
  const withDefault = new Set(elements.map((each) => each.initializer && plainName(each.propertyName ?? each.name)));
  const nameOf = (member: Member): string => ("name" in member ? member.name : "");
  const tagged = new Set(shape.members.map(nameOf));
  const own = shape.members.flatMap((member) => {
    // The tag of `...rest` is about all the other keys.
    if (nameOf(member) === rest) return pattern.members.filter(({ kind }) => kind === "index");
    const inner = elements.find((each) => plainName(each.propertyName) === nameOf(member));
    if (inner && member.kind === "property" && member.type.kind === "slot" && member.type.type.kind === "object")
      member.type.type = withUntaggedKeys(scan, member.type.type, inner);
    return withDefault.has(nameOf(member)) ? { ...member, optional: true } : member;
  });
  const others = pattern.members.flatMap((member) =>
    member.kind === "property" && !tagged.has(member.name) ? { ...member, optional: true } : [],
  );
  return { ...shape, members: [...own, ...others] };
}

/** The type that a default value or a pattern gives. */
function undocumentedSlot(scan: CodeContext, code: ts.ParameterDeclaration | ts.BindingElement): Slot {
  const { name, initializer } = code;
  const isEmptyDefault =
    initializer && ts.isObjectLiteralExpression(initializer) && initializer.properties.length === 0;
  if (ts.isObjectBindingPattern(name)) {
    const isOptional = initializer !== undefined && ts.isObjectLiteralExpression(initializer);
    const members = name.elements.flatMap((element): Member[] => {
      if (element.dotDotDotToken) return [{ kind: "index", name: "key", key: keyword("string"), type: anyType() }];
      const key = plainName(element.propertyName ?? element.name);
      const optional = isOptional || element.initializer !== undefined;
      return key === undefined ? [] : [keyOfPattern(scan, element, key, optional)];
    });
    const type: TypeNode = { kind: "object", members };
    // Inference is told only of written types, and fills no hole in one.
    const isWritten = hasWrittenKey(type) && !someType(type, (each) => each.kind === "slot" && each.hole);
    return (isWritten ? writtenSlot : inferredSlot)(scan.at(code), type);
  }
  if (ts.isArrayBindingPattern(name) && !initializer) return unwrittenSlot(scan.at(code), arrayOf(anyType()));
  return initializer && !isEmptyDefault ? slotOfValue(scan, initializer) : unwrittenSlot(scan.at(code));
}

/** A key of a pattern may have a comment, which types and describes it. */
function keyOfPattern(scan: CodeContext, element: ts.BindingElement, name: string, optional: boolean): Member {
  const doclet = scan.docsOf(element).at(-1);
  const marked = markedSlot(scan, inlineTypeTag(doclet));
  const isOnlyType = marked !== undefined && doclet!.tags.length === 0;
  return {
    kind: "property",
    name,
    type: marked?.type ?? undocumentedSlot(scan, element),
    optional: optional || marked?.optional,
    doc: isOnlyType ? undefined : hoverOf(doclet),
  };
}

const hasWrittenKey = (type: TypeNode): boolean =>
  someType(type, (each) => each.kind === "slot" && each.origin === "written");

/** Gives each parameter a name of its own, and gathers their hovers. */
function toParameterList(parameters: Parameter[], trees: (TagTree | undefined)[], problems: Problem[]): ParameterList {
  const taken = new Set<string>();
  const hover = flatMap(parameters, (parameter, index) => {
    parameter.name = uniqueName(toBindable(parameter.name || (parameter.rest ? "args" : `arg${index}`)), (name) =>
      taken.has(name),
    );
    taken.add(parameter.name);
    const tag = trees[index]?.tag;
    return tag ? parameterHover(parameter.name, tag) : [];
  });
  return { parameters, hover, problems };
}
