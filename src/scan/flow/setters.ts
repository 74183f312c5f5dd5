// `set level(name) { this.#level = levelNamed(name); }` takes more than its getter gives.
import { functionNamedBy, pathOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { type Use, useOf } from "../../code/uses.js";
import type { Slot } from "../../model/types.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import { isKindTest } from "./option-reads.js";

export function noteConversion(setter: FunctionCode, slot: Slot): void {
  const uses = summaryOf(setter).usesOfParameter(0);
  if (slot.origin === "unwritten" && uses.some((use) => mayConvert(use, true))) slot.flow = { kind: "converted" };
}

function mayConvert(use: Use, entersHelper: boolean): boolean {
  if (use.role === "tested") return use.test.asks !== "value" && isKindTest(use);
  if (use.role !== "argument" || pathOf(use.call.expression)?.root.name === "Math") return false;
  if (!["stored", "argument", "defaulted", "returned"].includes(useOf(use.call).role)) return false;
  const helper = entersHelper ? functionNamedBy(bindingOf(use.call.expression)) : undefined;
  const uses = helper && summaryOf(helper).usesOfParameter(use.position);
  return !uses || uses.some((each) => each.role === "key" || mayConvert(each, false));
}
