// `function install(target, withLocks) { if (withLocks) target.lock = … }`: members that only some calls set.
import { ts } from "ts-morph";
import { type Guard, guardsOf, throwsAtOnce } from "../../code/guards.js";
import { anyWithin, holds as isWithin, within } from "../../code/lists.js";
import { pathOf } from "../../code/origins.js";
import { type Binding, bindingOf, scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import type { Route } from "../../model/branches.js";
import type { Formula } from "../../model/formula.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import type { FileScan } from "../state/file-scan.js";
import { formulasInHelper } from "./effects.js";

/** What the other arguments must meet for one of `statements` to run. Nothing if one runs whatever they are. */
export function conditionOf(
  scan: FileScan,
  code: FunctionCode,
  target: Binding,
  statements: ts.Statement[],
): { formula?: Formula } | undefined {
  const others = summaryOf(code).parameters.filter((each) => each !== target);
  const asksArguments = ({ condition }: Guard): boolean =>
    others.some((each) => each?.references.some((reference) => isWithin(condition, reference)));
  const paths = statements.map((each) => guardsOf(each).filter(asksArguments).reverse());
  if (paths.length === 0 || coversAll(paths)) return undefined;
  const reader = formulasInHelper(scan, code);
  const formulaOf = ({ condition, holds }: Guard): Formula | undefined => {
    const formula = reader.read(condition);
    return holds ? formula : joined("!", [formula]);
  };
  return {
    formula: joined(
      "||",
      paths.map((guards) => joined("&&", guards.map(formulaOf))),
    ),
  };
}

/** Whether one of the paths is always taken. Each lists its guards from the outermost. */
function coversAll(paths: Guard[][]): boolean {
  if (paths.some(({ length }) => length === 0)) return true;
  const below = (condition: ts.Expression, holds: boolean): Guard[][] =>
    paths.filter(([first]) => first!.condition === condition && first!.holds === holds).map((each) => each.slice(1));
  const conditions = new Set(paths.map(([first]) => first!.condition));
  return [...conditions].some((each) => coversAll(below(each, true)) && coversAll(below(each, false)));
}

function joined(operator: string, operands: (Formula | undefined)[]): Formula | undefined {
  if (!operands.every((each) => each !== undefined)) return undefined;
  return operands.length === 1 && operator !== "!" ? operands[0] : { kind: "operation", operator, operands };
}

/** The branches around a call that adds members to `target`, less those that the program is sure to take. */
export function routeTo(call: ts.CallExpression, target: ts.Expression): Route {
  const root = pathOf(target)?.root;
  const doubtful = guardsOf(call).filter((guard) => !isTakenForGranted(guard, root));
  return doubtful.map(({ condition, holds }) => ({ test: condition.end, holds })).reverse();
}

/** The target is made in that branch or is what the test asks about, or the other branch throws. */
function isTakenForGranted({ condition, holds }: Guard, target: Binding | undefined): boolean {
  const branching = condition.parent;
  const declared = target?.declarations[0];
  if (declared && isWithin(branching, declared)) return true;
  if (target && anyWithin(target.references, condition)) return true;
  const other = ts.isIfStatement(branching) && (holds ? branching.elseStatement : branching.thenStatement);
  return (other && throwsAtOnce(other)) || asksPlatform(condition);
}

/** `typeof window !== "undefined"`, `Symbol.iterator`. Consumers use such members only where the platform passes the test. */
function asksPlatform(condition: ts.Expression): boolean {
  const variables = within(scopeOf(condition).lists.names, condition).flatMap((each) => bindingOf(each) ?? []);
  return variables.every(
    ({ kind, name }) => (kind === "global" && name !== "process") || name === "module" || name === "exports",
  );
}
