// Objects that also map each number back to its name, as the enums that tsc compiles do.
import { ts } from "ts-morph";
import { isSameValue } from "../../code/origins.js";
import { inferredSlot, keyword } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type Place } from "../../model/declarations.js";
import { isAssignment, withoutParentheses } from "../../syntax/nodes.js";
import type { KeyedWrite } from "../idioms/keyed-writes.js";
import type { FileScan } from "../state/file-scan.js";
import { isSpelled } from "../tags/tag-types.js";
import { evaluate } from "./effects.js";

const ANY_NUMBER = "[key: number]";

/** `Level[(Level["LOW"] = 0)] = "LOW"`, and `Level[Level[name]] = name` on an enum. Returns false for any other write. */
export function readValueLookup(scan: FileScan, { declaration }: Place, write: KeyedWrite): boolean {
  const key = withoutParentheses(write.key);
  const member = isAssignment(key) ? key.left : key;
  if (write.isDescriptor || !ts.isElementAccessExpression(member)) return false;
  if (!isSameValue(member.expression, write.holder)) return false;
  const isCompiled = isAssignment(key) && ts.isStringLiteral(write.value) && declaration.kind === "object";
  if (!isCompiled && !isNumericEnum(declaration)) return false;

  if (isCompiled) evaluate(scan, key, []);
  if (declaration.statics.some(({ name }) => name === ANY_NUMBER)) return true;
  const at = scan.at(write.code);
  const fields = { computed: keyword("number"), type: inferredSlot(at, keyword("string")), readonly: true };
  declaration.statics.push(createDeclaration("variable", ANY_NUMBER, at, fields));
  return true;
}

const isNumericEnum = ({ kind, type }: Declaration): boolean =>
  kind === "enum" && (type === undefined || isSpelled(type, "number"));
