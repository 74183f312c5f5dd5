// `for (const key in table) table[key] = String(table[key])`: the members have the loop's values, not their first ones.
import type { ts } from "ts-morph";
import { guardsOf } from "../../code/guards.js";
import { holds } from "../../code/lists.js";
import { holeSlot, unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, update } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import { calleeName } from "../../syntax/nodes.js";
import { isOwnKeyTest, type KeyedWrite } from "../idioms/keyed-writes.js";
import type { FileScan } from "../state/file-scan.js";

/** These give back what they are given. */
const KEEPING_CALLS = new Set<string | undefined>(["Object.freeze", "Object.seal"]);

/** `body` is the loop's. A function stays as it is documented, since what replaces it is mostly its wrapper. */
export function retypeMembers(scan: FileScan, table: Declaration, write: KeyedWrite, body: ts.Node): void {
  if (write.isDescriptor || KEEPING_CALLS.has(calleeName(write.value))) return;
  const maySkip = guardsOf(write.code).some(({ condition }) => holds(body, condition) && !isOwnKeyTest(condition));
  for (const member of table.statics.filter(isUntypedData)) {
    const { at } = member;
    becomeVariable(
      member,
      maySkip ? unwrittenSlot(at) : holeSlot(at, { kind: "values", ranges: [scan.range(write.value)] }),
    );
    update(member, { statics: [], value: { formula: undefined } });
  }
}

const isUntypedData = (member: Declaration): boolean =>
  (member.kind === "variable" || member.kind === "object") && !hasWrittenType(member) && !member.asMember.enumerated;
