// The one walk over a function's body.
import { ts } from "ts-morph";
import type { Range } from "../../model/source.js";
import { type FunctionCode, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import type { BodyFacts, ParameterUse } from "./facts.js";
import { PARAMETER_USES } from "./parameter-uses.js";
import { SettingReader } from "./settings.js";
import { enter, type Surroundings } from "./surroundings.js";
import { findMixinBase } from "./mixins.js";

/** Inner functions are followed this deep. So only that many readers see any node, and time stays linear. */
const DEEPEST_FUNCTION = 24;

export function readBody(code: FunctionCode, rangeOf: (node: ts.Node) => Range): BodyFacts {
  const { body } = code;
  const statements = body && ts.isBlock(body) ? body.statements : undefined;
  const last = statements?.at(-1);
  const topLevel = new Set<ts.Node>(statements);
  const reader = new SettingReader(rangeOf, topLevel);
  const facts: BodyFacts = {
    returns: [],
    parameters: code.parameters.map(() => new Set()),
    arguments: new Set(),
    settings: reader.settings,
    pushes: reader.pushes,
    usesThis: false,
    hasBareReturn: false,
    onlyReturns: statements ? statements.length === 1 && ts.isReturnStatement(last!) : body !== undefined,
    isStub: statements?.every(ts.isThrowStatement) ?? false,
    alwaysThrows: statements?.some(ts.isThrowStatement) ?? false,
  };
  if (!body) return facts;

  const usesByName = new Map(code.parameters.map(({ name }, index) => [plainName(name), facts.parameters[index]!]));
  if (!ts.isArrowFunction(code)) usesByName.set("arguments", facts.arguments);
  const noteReturn = (value: ts.Expression, statement: ts.Node | undefined, { guards }: Surroundings): void => {
    facts.returns.push({
      value: rangeOf(value),
      statement: statement && rangeOf(statement),
      isCertain: !statement || topLevel.has(statement),
      isLast: statement !== undefined && statement === last,
      constructs: startsWithNew(value),
      guards,
    });
  };

  // Every key is there from the start, since Node 20 is slow to spread an object and then add a key.
  const start: Surroundings = { depth: 0, sharesThis: true, self: { kind: "this" }, statement: undefined, guards: [] };
  if (!ts.isBlock(body)) noteReturn(body, undefined, start);
  else if (last && ts.isReturnStatement(last) && last.expression)
    reader.readResult(withoutParentheses(last.expression), start);

  const classes: ts.ClassLikeDeclaration[] = [];
  // The name in `a.b` or `{ b: 1 }` is no use of a parameter `b`.
  const memberNames = new Set<ts.Node>();
  walk(body, start, (node, around) => {
    // Half of all nodes are tokens, which need none of the questions below.
    if (ts.isToken(node)) {
      if (!around.sharesThis) return undefined;
      facts.usesThis ||= node.kind === ts.SyntaxKind.ThisKeyword;
      if (ts.isIdentifier(node) && !memberNames.delete(node)) usesByName.get(node.text)?.add("read");
      return undefined;
    }
    if (ts.isPropertyAccessExpression(node) || ts.isPropertyAssignment(node)) {
      if (ts.isIdentifier(node.name) && usesByName.has(node.name.text)) memberNames.add(node.name);
    } else if (ts.isReturnStatement(node) && around.depth === 0) {
      if (node.expression) noteReturn(node.expression, node, around);
      else facts.hasBareReturn = true;
    } else if (ts.isClassLike(node) && around.depth === 0) classes.push(node);
    if (around.sharesThis) noteUses(node, usesByName);
    reader.read(node, around);

    const inner = enter(node, around, reader.lent.get(node));
    const maySetMembers = inner.self !== undefined || reader.aliases.size > 0;
    return maySetMembers && inner.depth <= DEEPEST_FUNCTION ? inner : undefined;
  });
  facts.mixinBase = findMixinBase(code, classes, statements ?? []);
  return facts;
}

const NO_USES: never[] = [];

function noteUses(node: ts.Node, usesByName: Map<string | undefined, Set<ParameterUse>>): void {
  for (const { use, usedPart } of PARAMETER_USES.get(node.kind) ?? NO_USES) {
    const used = usedPart(node);
    if (used && ts.isIdentifier(used)) usesByName.get(used.text)?.add(use);
  }
}

/** `new A()`, `new A().start()` */
function startsWithNew(value: ts.Expression): boolean {
  let node = withoutParentheses(value);
  while (ts.isCallExpression(node) || ts.isPropertyAccessExpression(node)) node = withoutParentheses(node.expression);
  return ts.isNewExpression(node);
}
