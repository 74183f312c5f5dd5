// `name.toLowerCase()`: a parameter that the code takes for a string.
import { type Use, useOf } from "../../code/uses.js";
import type { Flow } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import type { Subject } from "../calls/subject.js";
import { isReturnedConverted } from "./conversions.js";
import { isAlwaysReached } from "./destinations.js";
import { stringMethodOf } from "./string-methods.js";

const readsOtherMember = (use: Use): boolean =>
  use.role === "member" && use.name !== undefined && !(use.name in String.prototype);

/** A parameter whose first use fails on anything but a string. */
export function usedAsString({ summary }: Subject, position: number, slot: Slot): Flow | undefined {
  if (slot.origin !== "unwritten" || summary.code.parameters[position]!.initializer) return undefined;
  const uses = summary.usesOfParameter(position);
  const [first, second] = uses;
  // In `text = text.trim()` the read comes first.
  const use = first?.role === "assigned" && second && second.node.end <= first.assignment.end ? second : first;
  const called = use?.role === "member" ? useOf(use.access) : undefined;
  const method = called?.role === "called" ? stringMethodOf(called.call) : undefined;
  if (!method || method.isShared || !isAlwaysReached(summary, use!.node)) return undefined;
  if (isReturnedConverted(summary.parameters[position])) return undefined;
  // After `text = parse(text.trim())` the name stands for another value.
  const changed = uses.find(({ role }) => role === "assigned")?.node.pos ?? Infinity;
  if (uses.some((each) => each.node.end <= changed && readsOtherMember(each))) return undefined;
  return { kind: "sent", destinations: [{ kind: "string method", name: method.name }], hasOtherUses: false };
}
