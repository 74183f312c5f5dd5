// `@enum`: on an object literal, on a helper's call with one, or with nothing but its `@property` tags.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { bare, inferredSlot, keyword } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, update } from "../../model/declarations.js";
import { becomeEnum, becomeVariable } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import { propertiesOf } from "../tags/describe.js";
import type { FileScan } from "../state/file-scan.js";
import { addMembers, hasOpaqueMembers } from "./objects.js";
import { placeOf } from "../state/binding-places.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import type { Definition } from "./values.js";

/** Returns false if the members are not all in sight, which leaves the value to inference. */
export function defineEnum(scan: FileScan, declaration: Declaration, { docs, value }: Definition): boolean {
  const doclet = docs.at(-1);
  const literal = value && ts.isCallExpression(value) && value.arguments.length === 1 ? value.arguments[0]! : value;
  const listed = propertiesOf(scan, doclet);
  const isWritten = literal && ts.isObjectLiteralExpression(literal) && !hasOpaqueMembers(literal);
  if (!isWritten && listed.length === 0) return false;

  const tag = findTag(doclet, "enum");
  const type = slotOf(scan, tag?.type ? tag : typeTag(doclet));
  becomeEnum(declaration, type);
  if (isWritten) addMembers(scan, placeOf(declaration), literal, true);
  else declaration.statics.push(...listed);

  const described = new Map(listed.map(({ name, doc }) => [name, doc]));
  const typeOfEnum = (member: Declaration): Slot =>
    type ? { ...type, problems: undefined } : inferredSlot(member.at, keyword("string"));
  for (const member of declaration.statics) {
    member.doc ??= described.get(member.name);
    const isUntyped = !hasWrittenType(member);
    // `keyMirror({ A: null })` gives each key its value.
    const isFilledIn = literal !== value && scan.pending.has(member);
    const isCallback = member.kind === "function" && type && bare(type).kind === "function";
    if (isUntyped && (isFilledIn || isCallback || (!isWritten && type))) {
      becomeVariable(member, typeOfEnum(member));
      update(member, { signatures: [], value: { formula: undefined } });
    }
    update(member, { asMember: { enumerated: member.kind !== "function" && member.kind !== "accessor" } });
    member.readonly ||= member.asMember.enumerated;
  }
  return true;
}
