// `this.emit("name", …)` and `new Part(this)`.
import { ts } from "ts-morph";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { scopeOf } from "../../code/scopes.js";
import { useOf } from "../../code/uses.js";
import type { SendingCounts, Sendings } from "../../model/flow.js";
import { asAccess, dottedNames } from "../../syntax/nodes.js";
import type { Subject } from "../calls/subject.js";
import { deliveryOf } from "./values.js";

export function sendingsOf({ summary, context }: Subject): Sendings | undefined {
  const found: Sendings = { file: context.file, events: [], parts: [] };
  for (const use of summary.thisUses) {
    const callee = use.role === "argument" && classMadeBy(use.call);
    if (callee) found.parts.push({ callee, position: use.position, offset: use.call.end });
    const method = use.role === "member" && use.name === "emit" ? useOf(use.access) : undefined;
    if (method?.role !== "called") continue;
    const name = eventEmittedBy(method.call);
    const delivery = name && deliveryOf(context, method.call.arguments!.slice(1), scopeOf(summary.code).lookUp("this"));
    if (delivery) found.events.push({ ...delivery, name, offset: method.call.end });
  }
  return found.events.length + found.parts.length > 0 ? found : undefined;
}

export function countSendings({ calls }: NodeLists): SendingCounts {
  const counts: SendingCounts = { events: new Map(), constructions: new Map() };
  const count = (table: Map<string, number>, name: string | undefined): void => {
    if (name) table.set(name, (table.get(name) ?? 0) + 1);
  };
  for (const call of calls) {
    count(counts.events, eventEmittedBy(call) ?? eventBoundBy(call));
    count(counts.constructions, classMadeBy(call));
  }
  return counts;
}

function eventEmittedBy({ expression, arguments: args }: Invocation): string | undefined {
  const name = args?.[0];
  return name && ts.isStringLiteralLike(name) && asAccess(expression)?.name === "emit" ? name.text : undefined;
}

/** `this.emit.bind(this, "name")`, `this.emit.apply(this, ["name", …])` */
function eventBoundBy({ expression, arguments: args }: Invocation): string | undefined {
  const method = args?.[1] && asAccess(expression);
  if (!method || asAccess(method.holder)?.name !== "emit") return undefined;
  const given = args![1]!;
  const name = ts.isArrayLiteralExpression(given) ? given.elements[0] : given;
  return name && ts.isStringLiteralLike(name) ? name.text : undefined;
}

const classMadeBy = (call: Invocation): string | undefined =>
  ts.isNewExpression(call) ? dottedNames(call.expression)?.join(".") : undefined;
