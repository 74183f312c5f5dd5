// Dotted `@param` and `@property` tags, as nested object types.
import { problem } from "../../diagnostics/catalogue.js";
import { hoverOfMember, type Tag } from "../../doclet/index.js";
import {
  anyType,
  arrayOf,
  bare,
  intersectionOf,
  isKeyword,
  keyword,
  unionOf,
  unwrittenSlot,
  writtenSlot,
} from "../../model/build-types.js";
import { LIMITS } from "../../model/limits.js";
import { toBindable } from "../../model/names.js";
import type { Problem } from "../../model/source.js";
import type { Member, ObjectType, Slot, TypeNode } from "../../model/types.js";
import {
  isBareFunction,
  isBareName,
  isBareObject,
  isBuiltInValue,
  isNamed,
  type MarkedSlot,
  markedSlot,
  type TagContext,
} from "./tag-types.js";
import { withPropertyType } from "./unbraced.js";

/** A tag with the tags that describe its members. */
export interface TagTree {
  name: string;
  /** Absent for an owner that only its members mention. */
  tag?: Tag;
  offset: number;
  isArray: boolean;
  children: Map<string, TagTree>;
  problems: Problem[];
}

const SEGMENT = /"([^"]*)"|'([^']*)'|((?:[^.[\]]|\[(?!\])[^\]]*\])+)|\[\]/g;

/** The names in `list[].a."b"`, with nothing for each `[]`. */
function segmentsOf(subject: string): (string | undefined)[] {
  if (!/["'.[\]]/.test(subject)) return [subject];
  const found = [
    ...subject
      .replace(/^\.\.\.|\.\.\.$/, "")
      .replace(/(?<=\w)\[(\d+)\]/g, ".$1")
      .matchAll(SEGMENT),
  ];
  return found.length ? found.map(([, double, single, plain]) => double ?? single ?? plain) : [""];
}

/** Groups tags by their dotted names. A nameless tag is a root of its own, and with `byPosition` so is a repeated one. */
export function tagTrees({ file }: TagContext, tags: Tag[], byPosition = false): TagTree[] {
  const roots = new Map<string, TagTree>();
  for (const [index, tag] of tags.map(withPropertyType).entries()) {
    let siblings = roots;
    let node: TagTree | undefined;
    const segments = segmentsOf(tag.subject ?? "");
    const isTooDeep = segments.splice(LIMITS.typeNesting).length > 0;
    for (const name of segments) {
      if (name === undefined) {
        if (node) node.isArray = true;
        continue;
      }
      const isRepeated = byPosition && segments.length === 1 && roots.get(name)?.tag !== undefined;
      const key = name && !isRepeated ? name : ` ${index}`;
      node = siblings.get(key) ?? { name, offset: tag.offset, isArray: false, children: new Map(), problems: [] };
      siblings.set(key, node);
      siblings = node.children;
    }
    if (isTooDeep) node?.problems.push(problem("type-too-deep", { file, offset: tag.offset }, LIMITS.typeNesting));
    else if (node?.tag) node.problems.push(problem("duplicate-name", { file, offset: tag.offset }, tag.subject!));
    else if (node) node.tag = tag;
  }
  return [...roots.values()];
}

/** The type of a tag, shaped by its members. Absent if neither it nor any member says anything. */
export function shapedSlot(context: TagContext, tree: TagTree): MarkedSlot | undefined {
  const marked = markedSlot(context, tree.tag);
  if (tree.children.size === 0) return marked && withProblems(marked, tree.problems);
  const shape = objectOf(context, [...tree.children.values()]);
  if (marked && tree.tag?.name === "param" && isBareFunction(marked.type)) {
    marked.type.type = callbackOf(shape);
    return withProblems(marked, tree.problems);
  }
  const elements = shape.members.filter((member, at) => member.kind === "property" && member.name === String(at));
  if (marked && elements.length === shape.members.length && !tree.isArray && isList(marked.type)) {
    marked.type.type = {
      kind: "tuple",
      elements: (elements as (Member & { kind: "property" })[]).map(({ type, optional }) => ({ type, optional })),
    };
    return withProblems(marked, tree.problems);
  }
  const slot = marked?.type ?? writtenSlot({ file: context.file, offset: tree.offset }, shape);
  slot.type = withShape(marked ? slot.type : undefined, shape, tree.isArray && !marked?.rest);
  const optional =
    marked?.optional || (!tree.tag && shape.members.every((member) => "optional" in member && member.optional));
  return withProblems({ ...marked, optional, type: slot }, tree.problems);
}

/** `entry.0` and `entry.1` are then its elements. */
const isList = (type: TypeNode): boolean => bare(type).kind === "array" || isNamed(type, "Array", "array");

/** The tags under `@param {Function} done` are what it is called with: `done.error`, `done.result`. */
function callbackOf({ members }: ObjectType): TypeNode {
  const named = members.filter((member) => member.kind === "property");
  const parameters = named
    .filter(({ name }) => !/^returns?$/.test(name))
    .map(({ name, type, optional }) => ({ name: toBindable(name), type, optional }));
  const returns = named.find(({ name }) => /^returns?$/.test(name))?.type ?? anyType();
  return { kind: "function", signature: { typeParameters: [], parameters, returns } };
}

function withProblems(marked: MarkedSlot, problems: Problem[]): MarkedSlot {
  if (problems.length) marked.type.problems = [...(marked.type.problems ?? []), ...problems];
  return marked;
}

export function objectOf(context: TagContext, trees: TagTree[]): ObjectType {
  return { kind: "object", members: trees.filter(({ name }) => name).map((tree) => asIndex(memberOf(context, tree))) };
}

/** `@property {T} [key: string]` */
function asIndex(member: Member & { kind: "property" }): Member {
  const [, name, key] = /^\[?([\w$]+) *: *(string|number|symbol)\]?$/.exec(member.name) ?? [];
  const isIndex = key && (member.optional || member.name.startsWith("["));
  return isIndex
    ? { kind: "index", name: toBindable(name!), key: keyword(key), type: member.type, doc: member.doc }
    : member;
}

export function memberOf(context: TagContext, tree: TagTree): Member & { kind: "property"; type: Slot } {
  const marked = shapedSlot(context, tree);
  const type = marked?.type ?? unwrittenSlot({ file: context.file, offset: tree.offset });
  if (!marked && tree.problems.length) type.problems = tree.problems;
  if (marked?.rest) type.type = arrayOf(type.type);
  const optional =
    tree.tag?.optional || marked?.optional || (tree.tag?.name === "param" && tree.tag.defaultValue !== undefined);
  return { kind: "property", name: tree.name, type, optional, doc: tree.tag && hoverOfMember(tree.tag) };
}

/** Puts `shape` where the written type leaves room for it: in place of `Object`, also in an array or a union. */
export function withShape(written: TypeNode | undefined, shape: TypeNode, isArray = false): TypeNode {
  if (!written) return isArray ? arrayOf(shape) : shape;
  const filled = fillIn(written, shape);
  if (filled || !isArray) return filled ?? (canTakeMembers(written) ? intersectionOf([written, shape]) : written);
  const element =
    written.kind === "array"
      ? written.element
      : written.kind === "name" && isList(written)
        ? written.args[0]
        : undefined;
  return element && canTakeMembers(element) ? arrayOf(intersectionOf([element, shape])) : written;
}

function fillIn(type: TypeNode, shape: TypeNode): TypeNode | undefined {
  if (isBareObject(type) || isKeyword(type, "any") || (type.kind === "object" && type.members.length === 0)) {
    return shape;
  }
  if (isBareName(type, "Array", "array")) return arrayOf(shape);
  if (type.kind === "array") {
    const element = fillIn(type.element, shape);
    return element && arrayOf(element);
  }
  if (type.kind === "name" && type.args.length === 1 && isNamed(type, "Array", "array", "Promise")) {
    const element = fillIn(type.args[0]!, shape);
    return element && { ...type, args: [element] };
  }
  if (type.kind !== "union") return undefined;
  const filled = type.types.map((each) => fillIn(each, shape));
  return filled.some(Boolean) ? unionOf(filled.map((each, index) => each ?? type.types[index]!)) : undefined;
}

function canTakeMembers(type: TypeNode): boolean {
  if (type.kind === "name") return !isBuiltInValue(type);
  return type.kind === "object" || type.kind === "intersection" || type.kind === "function";
}

/** The edits that give another name to a tag and to the tags of its members. */
export function renamings({ source }: { source: { text: string } }, root: TagTree, after: string): Problem["edits"] {
  const tagsOf = ({ tag, children }: TagTree): Tag[] => [
    ...(tag ? [tag] : []),
    ...[...children.values()].flatMap(tagsOf),
  ];
  // The name may stand after a bracket or dots.
  return tagsOf(root).map(({ subjectOffset, offset }) => ({
    offset: source.text.indexOf(root.name, subjectOffset ?? offset),
    before: root.name,
    after,
  }));
}
