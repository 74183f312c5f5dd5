// The type that a destructured parameter, or one with a default, has by its code.
import { ts } from "ts-morph";
import { hoverOf } from "../../doclet/index.js";
import { anyType, arrayOf, inferredSlot, keyword, unwrittenSlot, writtenSlot } from "../../model/build-types.js";
import type { Member, ObjectType, Slot, TypeNode } from "../../model/types.js";
import { someType } from "../../model/walk.js";
import type { CodeContext } from "./context.js";
import { slotOfValue } from "./literals.js";
import { plainName } from "../../syntax/nodes.js";
import { isBareObject, markedSlot } from "./tag-types.js";
import { inlineTypeTag } from "./value-tags.js";

/** The comments on the keys of a pattern say more than `@param {Object}`. */
export function typeFromKeys(
  scan: CodeContext,
  code: ts.ParameterDeclaration,
  written: Slot | undefined,
): Slot | undefined {
  if (!written || !isBareObject(written) || !ts.isObjectBindingPattern(code.name)) return undefined;
  const pattern = undocumentedSlot(scan, code);
  return hasWrittenKey(pattern) ? pattern : undefined;
}

/** A pattern may take more than its tags name. A caller who follows the tags leaves those out, so they are optional. */
export function withUntaggedKeys(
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
export function undocumentedSlot(scan: CodeContext, code: ts.ParameterDeclaration | ts.BindingElement): Slot {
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
