// `if (value === undefined) return this.size; … return this`: a result that the arguments choose.
import { ts } from "ts-morph";
import { guardsOf } from "../../code/guards.js";
import { holds } from "../../code/lists.js";
import type { UseAs } from "../../code/uses.js";
import type { Choice } from "../../model/flow.js";
import type { Subject } from "../calls/subject.js";

const QUESTIONS = new Set(["absence", "kind", "instance", "function"]);

/** Nothing where overloads tell the calls apart. */
export function choiceOfResult({ summary, signature }: Subject): Choice | undefined {
  if (signature.code?.split || summary.returns.length === 0) return undefined;
  const uses = summary.code.parameters.flatMap((_each, position) => summary.usesOfParameter(position));
  const tests = uses.filter((use): use is UseAs<"tested"> => use.role === "tested" && QUESTIONS.has(use.test.asks));
  if (tests.length === 0) return undefined;
  const conditions = summary.exits
    .filter(ts.isReturnStatement)
    .flatMap(guardsOf)
    .map(({ condition }) => condition);
  const places = [...conditions, ...summary.returns.map(({ value }) => value)];
  const deciding = tests.filter(({ node }) => places.some((place) => holds(place, node)));
  if (deciding.length === 0) return undefined;
  return deciding.some(({ test }) => test.asks === "function") ? "callback" : "kind";
}
