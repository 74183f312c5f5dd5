// A function's list of parameters: the one that its tags give, or the one in its code.
import { summaryOf } from "../../code/summary.js";
import { usesOf } from "../../code/uses.js";
import { type Doclet, findTag, parameterHover } from "../../doclet/index.js";
import { anyType, arrayOf, bare, unionOf, unwrittenSlot, writtenSlot } from "../../model/build-types.js";
import { flatMap } from "../../model/lists.js";
import { toBindable, uniqueName } from "../../model/names.js";
import type { Doc, Problem } from "../../model/source.js";
import type { Parameter, TypeNode } from "../../model/types.js";
import { someType } from "../../model/walk.js";
import type { CodeContext } from "./context.js";
import { addMoreArguments, isTakenAsList } from "./more-arguments.js";
import { type TagTree, tagTrees } from "./shapes.js";
import { type FunctionCode, plainName } from "../../syntax/nodes.js";
import { slotOf, type TagContext, treeOf } from "./tag-types.js";
import { withParameterType } from "./unbraced.js";
import { parameterTags } from "./value-tags.js";
import { bindTags, foldIntoPatterns } from "./parameter-tags.js";
import { fromCode, fromTag } from "./one-parameter.js";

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
