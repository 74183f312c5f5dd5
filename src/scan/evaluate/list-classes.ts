// `this[index] = item` in a class that has a `length`: its instances are lists.
import { changesOf } from "../../code/changes.js";
import { positionIn } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { isComputedWrite, type Write, writesToThis } from "../../code/writes.js";
import type { Declaration } from "../../model/declarations.js";
import { anyIndexMember } from "../../model/homes.js";
import { type FunctionCode, isFunctionCode } from "../../syntax/nodes.js";
import { isCounting } from "../idioms/keyed-writes.js";
import type { FileScan } from "../state/file-scan.js";

export function addIndex(scan: FileScan, { instance }: Declaration, functions: FunctionCode[]): void {
  if (scan.members.value(instance, "length")?.kind !== "variable") return;
  const write = functions.flatMap(writesToThis).find(setsIndex);
  if (write) instance.push(anyIndexMember(scan.at(write.code)));
}

/** The key is a counter, or the index that a loop hands to its callback. */
function setsIndex(write: Write): boolean {
  const key = write.kind === "assignment" && isComputedWrite(write) && !write.within ? bindingOf(write.key) : undefined;
  if (!key) return false;
  if (key.kind !== "parameter") return changesOf(key).some(({ code }) => isCounting(code));
  const callback = key.scope.node;
  return write.isNested && isFunctionCode(callback) && positionIn(callback, key) === 1;
}
