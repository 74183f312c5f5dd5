// `module.exports = function (Image) { Image.prototype.crop = … }`. The parameter's name is all that tells which class it
// is, so linking looks for more proof.
import { summaryOf } from "../../code/summary.js";
import { pathOf } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import { additionsToHandedClass } from "../idioms/inner-classes.js";
import { placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { exposeLocals } from "../state/places.js";
import { visitStatements } from "./statements.js";
import { isReadAsWrapper } from "./wrappers.js";

/** Stand-ins for classes that are known only as a function's parameter. */
const handedClasses = fileTable(() => new Set<Declaration>());

export const isHandedClass = (scan: FileScan, standIn: Declaration): boolean => handedClasses(scan).has(standIn);

export function readHandedClass(scan: FileScan, code: FunctionCode): void {
  const summary = summaryOf(code);
  const additions = additionsToHandedClass(summary);
  if (additions.length === 0 || isReadAsWrapper(scan, code)) return;
  const parameter = summary.parameters[0]!;
  const owner = scan.standIn(pathOf(parameter.name), code.parameters[0]!);
  exposeLocals(scan, code);
  scan.places.declare(parameter, placeOf(owner));
  handedClasses(scan).add(owner);
  visitStatements(scan, additions);
}
