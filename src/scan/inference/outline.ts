// Completes what inference needs to make a copy of the file that the compiler can read.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import { isKeyword } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { sparedParameters } from "../calls/inner-functions.js";
import { isInnerClass } from "../evaluate/inner-classes.js";
import { placeholderOf } from "../evaluate/placeholders.js";
import { hoistedNames, initializerOf } from "../evaluate/variables.js";
import { convertedTexts } from "../flow/conversions.js";
import { growingLists } from "../flow/growing-lists.js";
import { innerCallbacks } from "../flow/inner-callbacks.js";
import { knownCalls } from "../flow/known-calls.js";
import { namesakesOfMethods } from "../flow/string-methods.js";
import type { FileScan } from "../state/file-scan.js";
import type { Tag } from "../../doclet/index.js";
import { placesOfComments } from "./comment-places.js";
import { noteFilledLocals } from "./filled-locals.js";
import { grownLiterals } from "./grown-literals.js";
import { indexCode } from "./index-code.js";
import { instancesCopiedBy, methodListsCopiedBy } from "../idioms/members.js";
import { originalOf } from "../state/binding-places.js";
import { isAssignment, withoutParentheses } from "../../syntax/nodes.js";

export function finishOutline(scan: FileScan): void {
  const { module, source } = scan;
  const { outline } = module;
  const { lists } = scan.places.file;
  module.code = indexCode(lists, source);
  // Code is read again for each turn of a loop, and for a `@lends`. The first reading counts.
  outline.functions = [...new Map(outline.functions.toReversed().map((each) => [each.start, each])).values()].reverse();
  const tagsBetween = (from: number, to: number): Tag[] =>
    scan.commentsBetween(from, to).flatMap((each) => scan.docletsIn(each).flatMap(({ tags }) => tags));
  if (!module.isChecked) {
    const isTopLevel = (binding: Binding): boolean => scan.isTopLevel(binding);
    outline.sparedParameters = sparedParameters(lists, outline.functions, { tagsBetween, isTopLevel });
    outline.innerCallbacks = innerCallbacks(scan, lists);
    outline.knownCalls = knownCalls(scan, lists);
    outline.temporaryValues.push(...convertedTexts(lists).map((each) => scan.range(each)));
    outline.growingLists = growingLists(lists, outline.functions).map(({ start, variable }) => ({
      ...scan.range(start),
      variable,
    }));
  }
  outline.namesakes = namesakesOfMethods(lists);
  outline.copiedInstances = lists.calls.flatMap(instancesCopiedBy).map((each) => scan.range(each));
  outline.copiedMethods = lists.calls.flatMap(methodListsCopiedBy).map((each) => scan.range(each));
  outline.grownLiterals = grownLiterals(lists, outline.functions);
  noteFilledLocals(scan);
  const replaced = new Set(outline.signatureComments.map(({ start }) => start));
  outline.comments = placesOfComments(scan.comments, source).filter(({ start }) => !replaced.has(start));
  for (const [variable, { name, statement }] of hoistedNames(scan)) {
    const assigned = variable.value.otherImports ? variable : assignedLater(variable, name);
    if (assigned) {
      outline.classicNames.push({ statement: statement.getStart(source), nameEnd: name.end, declaration: assigned });
      continue;
    }
    // `var Shape = shapes.Shape = function () {}` holds the code of that member.
    const value = variable.kind === "alias" ? initializerOf(scan, variable) : undefined;
    const declaration = value && isAssignment(withoutParentheses(value)) ? originalOf(variable) : variable;
    if (declaration !== variable && declaration.kind !== "class") continue;
    if (!isMisread(scan, declaration)) continue;
    outline.classicNames.push({ statement: statement.getStart(source), nameEnd: name.end, declaration });
  }
}

/** The class or function of `var Shape; Shape = …`. Inside other functions, the compiler takes that name for `any`. */
function assignedLater(variable: Declaration, name: ts.Identifier): Declaration | undefined {
  const { parent } = name;
  if (!ts.isVariableDeclaration(parent) || parent.initializer || variable.type?.origin === "written") return undefined;
  const declaration = originalOf(variable);
  const isCode = declaration.kind === "class" || declaration.kind === "function";
  return isCode && changesOf(bindingOf(name)!).length === 1 ? declaration : undefined;
}

/** Whether the compiler would make something else of a name's code than we did. */
function isMisread(scan: FileScan, declaration: Declaration): boolean {
  const { kind, type, statics, asClass } = declaration;
  if (placeholderOf(scan, declaration) && type?.hole?.kind === "values") return true;
  // A symbol of the copy's own would key other members than the draft's does.
  if (type && isKeyword(type, "unique symbol")) return true;
  if (kind === "class") return asClass.form !== "modern" || isInnerClass(scan, declaration);
  if (kind === "object") return statics.some((member) => member.kind !== "variable");
  if (kind !== "function") return kind === "enum";
  if (statics.some((member) => member.kind === "class" && member.asClass.form !== "modern")) return true;
  // The compiler would give each call the results of all kinds of argument.
  if (declaration.signatures[0]?.code?.split?.other) return true;
  // It would see only a part of what a factory builds.
  const result = declaration.signatures[0]?.returns;
  if (result?.kind === "slot" && result.origin === "inferred" && !result.hole && result.type.kind === "declared")
    return true;
  if (result?.kind === "slot" && result.hole?.addedKeys?.some(({ name }) => name === undefined)) return true;
  const read = scan.functions.get(declaration);
  return !read || read.outline?.mixinClass !== undefined;
}
