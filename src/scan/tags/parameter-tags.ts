// Decides which `@param` tag is about which parameter of the code.
import { ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import { isMisspelling } from "../../diagnostics/nearest.js";
import type { Problem } from "../../model/source.js";
import type { CodeContext } from "./context.js";
import { renamings, type TagTree } from "./shapes.js";
import { type FunctionCode, plainName } from "../../syntax/nodes.js";
import { isSpelled, type TagContext, treeOf } from "./tag-types.js";

/** Tags that name the members of a destructured parameter directly, as in `@param a` for `({ a })`. */
export function foldIntoPatterns(context: TagContext, trees: TagTree[], code: FunctionCode): TagTree[] {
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
export function bindTags(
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

/** `@param widget name`, or `@param Widget what to draw` for the parameter `widget`. */
function mayBeType({ tag, name }: TagTree, parameter: string): boolean {
  return !tag?.type && (/^[A-Z]/.test(name) || tag?.text.trimStart().startsWith(parameter) === true);
}
