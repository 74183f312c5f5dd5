// What the Pratt parser accepts, but reads otherwise than TypeScript does. Each kind has a row in test/type-parsers.test.js.
import { type NonRootResult, type RootResult, traverse } from "jsdoc-type-pratt-parser";
import { BRACKETS, CLOSERS, tokensOf } from "./tokens.js";

/** `function(): A`, `x is A`, `...A` and conditional types: in TypeScript their last type takes in all that follows. */
function isOpenEnded(node: RootResult): boolean {
  switch (node.type) {
    case "JsdocTypeFunction":
      return node.returnType !== undefined;
    case "JsdocTypePredicate":
    case "JsdocTypeAsserts":
    case "JsdocTypeConditional":
    case "JsdocTypeVariadic":
      return true;
    case "JsdocTypeNullable":
    case "JsdocTypeNotNullable":
      return isOpenEnded(node.element);
    case "JsdocTypeIntersection":
      return isOpenEnded(node.elements.at(-1)!);
    default:
      return false;
  }
}

const operandsOf = (node: NonRootResult): RootResult[] =>
  node.type === "JsdocTypeUnion" || node.type === "JsdocTypeIntersection" ? node.elements : [];

/** The parameters of a function or a signature, or the elements of a tuple. */
const entriesOf = (node: NonRootResult): NonRootResult[] =>
  node.type === "JsdocTypeTuple" ? node.elements : "parameters" in node ? node.parameters : [];

/** `function(): A | B`, `x is A | B`, `...A | B` */
const endsBeforeOperator = (node: NonRootResult): boolean => operandsOf(node).slice(0, -1).some(isOpenEnded);

/** `A | B extends C ? D : E`, `A extends B ? C : D extends E ? F : G`, `A extends () => B ? C : D` */
function splitsCondition(node: NonRootResult): boolean {
  if (node.type === "JsdocTypeConditional") return [node.checksType, node.extendsType].some(isOpenEnded);
  return operandsOf(node).some(({ type }) => type === "JsdocTypeConditional");
}

/** `function(A | B=)`, `function(function(): A=)`: the mark belongs to the whole parameter. */
function marksLastTypeOptional(node: NonRootResult): boolean {
  const last = "returnType" in node ? node.returnType : operandsOf(node).at(-1);
  return last?.type === "JsdocTypeOptional";
}

/** `?A & B` */
const marksFirstTypeNullable = (node: NonRootResult): boolean =>
  node.type === "JsdocTypeIntersection" && node.elements.some(({ type }) => type === "JsdocTypeNullable");

/** `function(event: Event)`, `[module: Module]` */
const takesLabelForNamepath = (node: NonRootResult): boolean =>
  entriesOf(node).some((entry) => entry.type === "JsdocTypeSpecialNamePath" && !entry.value.includes("/"));

/** `"a\n"`: the parser does not decode escapes. */
const keepsEscape = (node: NonRootResult): boolean =>
  Object.values(node)
    .flat()
    .some((value) => typeof value === "string" && value.includes("\\"));

const MISREADINGS = [
  endsBeforeOperator,
  splitsCondition,
  marksLastTypeOptional,
  marksFirstTypeNullable,
  takesLabelForNamepath,
  keepsEscape,
];

export const isMisread = (nodes: NonRootResult[]): boolean => MISREADINGS.some((applies) => nodes.some(applies));

/**
 * `function(A, ?=)`, `[A, B |]`: the parser takes a last entry that it cannot read for a trailing comma, and drops
 * it.
 */
export function lostAnEntry(nodes: NonRootResult[], text: string): boolean {
  const lists = nodes.map(entriesOf).filter((entries) => entries.length > 0);
  if (lists.length === 0) return false;
  let commas = 0;
  const open: string[] = [];
  const tokens = tokensOf(text).map((token) => token.text);
  for (const [index, token] of tokens.entries()) {
    const isInList = open.at(-1) === "(" || open.at(-1) === "[";
    if (BRACKETS.has(token)) open.push(token);
    else if (CLOSERS.has(token)) open.pop();
    else if (token === "," && isInList && !CLOSERS.has(tokens[index + 1]!)) commas++;
  }
  // A bracket that stays open was in the dropped entry.
  return open.length > 0 || commas > lists.reduce((sum, entries) => sum + entries.length - 1, 0);
}

export function nodesOf(root: RootResult): NonRootResult[] {
  const nodes: NonRootResult[] = [];
  traverse(root, (node) => nodes.push(node));
  return nodes;
}
