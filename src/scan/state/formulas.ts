// Constants and lists of names, as the file's top-level code gives them.
import type { ts } from "ts-morph";
import { OWN_CONSTANTS, workOut } from "../../code/constants.js";
import { FormulaReader } from "../../code/formulas.js";
import { bindingOf } from "../../code/scopes.js";
import { changesOf } from "../../code/changes.js";
import { update } from "../../model/declarations.js";
import type { Scalar } from "../../model/formula.js";
import { asAccess } from "../../syntax/nodes.js";
import type { FileScan } from "./file-scan.js";
import { fileTable } from "./file-table.js";
import { findPlace } from "./places.js";

export const formulasOf = fileTable(
  (scan) =>
    new FormulaReader({
      isTopLevel: (binding) => scan.isTopLevel(binding),
      placeOf: (expression) => findPlace(scan, expression),
      functionAt: ({ declaration }) => scan.functions.get(declaration)?.code,
    }),
);

/** The value of an expression that is made of literals and of this file's constants. */
export function constantValue(scan: FileScan, expression: ts.Expression): Scalar | undefined {
  const variable = bindingOf(expression);
  if (variable && changesOf(variable).length > 1) return undefined;
  const value = workOut(formulasOf(scan).read(expression), OWN_CONSTANTS);
  return Array.isArray(value) ? undefined : value;
}

/** The name in `a[KEY]` or `{ [KEY]: … }`, where `KEY` is such an expression. */
export function constantName(scan: FileScan, key: ts.Expression): string | undefined {
  return constantValue(scan, key)?.toString();
}

/** `names.push("extra")`: the loops that follow go over the longer list. */
export function growList(scan: FileScan, { expression, arguments: args }: ts.CallExpression): void {
  const method = asAccess(expression);
  const place = method?.name === "push" ? scan.places.of(method.holder) : undefined;
  const added = place ? args.map((each) => formulasOf(scan).readName(each)) : [];
  if (!place || !added.every((each) => each !== undefined)) return;
  const { formula } = place.declaration.value;
  if (formula?.kind === "list")
    update(place.declaration, { value: { formula: { kind: "list", items: [formula, ...added] } } });
}
