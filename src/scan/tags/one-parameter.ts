// One parameter's name, type and marks, from its tag and its code.
import { ts } from "ts-morph";
import type { Tag } from "../../doclet/index.js";
import { arrayOf, inferredSlot, isKeyword, keyword, unwrittenSlot } from "../../model/build-types.js";
import type { Parameter, Slot, TypeNode } from "../../model/types.js";
import { restList } from "../../types/index.js";
import type { CodeContext } from "./context.js";
import { plainType, primitiveOfText } from "./literals.js";
import { shapedSlot, type TagTree } from "./shapes.js";
import { plainName } from "../../syntax/nodes.js";
import { markedSlot, type TagContext } from "./tag-types.js";
import { inlineTypeTag } from "./value-tags.js";
import { typeFromKeys, undocumentedSlot, withUntaggedKeys } from "./patterns.js";

export function fromTag(context: TagContext, tree: TagTree, isLast: boolean): Parameter {
  const marked = shapedSlot(context, tree);
  const type =
    marked?.type ?? slotOfDefault(context, tree) ?? unwrittenSlot({ file: context.file, offset: tree.offset });
  const isSpread = /^\.\.\.|\.\.\.$/.test(tree.tag?.subject ?? "");
  const rest = isLast && (marked?.rest || isSpread);
  if (rest) type.type = marked?.rest ? restList(type.type) : asList(type.type);
  const optional = !rest && (marked?.rest || isMarkedOptional(tree.tag, marked));
  return { name: tree.name, type, optional, rest };
}

export function fromCode(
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

/** `@param {T} [name]`, `@param {T=} name`, `@param {T} name=1` */
function isMarkedOptional(tag: Tag | undefined, marked: { optional?: boolean } | undefined): boolean {
  return tag?.optional || marked?.optional || tag?.defaultValue !== undefined;
}

/** The type of a rest parameter written without dots is the list's, unless it plainly is no list. */
function asList(type: TypeNode): TypeNode {
  const isElement = (each: TypeNode): boolean =>
    ["keyword", "literal", "function", "object"].includes(each.kind) && !isKeyword(each, "never");
  return isElement(type) || (type.kind === "union" && type.types.some(isElement)) ? arrayOf(type) : type;
}

/** The type of a parameter whose tag gives none. A default in the code counts before one in the tag. */
function untypedSlot(scan: CodeContext, code: ts.ParameterDeclaration, tree: TagTree | undefined): Slot {
  const ofTag = code.initializer ? undefined : slotOfDefault(scan, tree);
  return ofTag ?? undocumentedSlot(scan, code);
}

/** `[size=1]` says that the parameter is a number, where nothing else does. */
function slotOfDefault({ file }: TagContext, tree: TagTree | undefined): Slot | undefined {
  const name = tree?.tag?.defaultValue && primitiveOfText(tree.tag.defaultValue);
  return name ? inferredSlot({ file, offset: tree.offset }, keyword(name)) : undefined;
}
