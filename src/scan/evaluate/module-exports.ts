// `module.exports = value`
import { ts } from "ts-morph";
import { isBindable } from "../../model/names.js";
import { type Doclet, findTag, hoverOf } from "../../doclet/index.js";
import type { Place } from "../../model/declarations.js";
import { withoutParentheses } from "../../syntax/nodes.js";
import { behindAliases, placeOf } from "../state/binding-places.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace, foreignPath } from "../state/places.js";
import { slotOfValue } from "../tags/literals.js";
import { typeTag } from "../tags/tag-types.js";
import { placeOrDeclare } from "./effects.js";
import { addMembers } from "./objects.js";
import { describeFromExport } from "./values.js";
import { asWrapper } from "./wrappers.js";
import { joinBranches } from "./branches.js";

export function assignExports(scan: FileScan, value: ts.Expression, docs: Doclet[]): Place {
  scan.usesCommonJs = true;
  const node = withoutParentheses(value);
  // `module.exports = root.document ? factory(root) : …`
  const branches = ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse] : [];
  const made = branches.find((each) => ts.isCallExpression(each) && asWrapper(scan, each.expression));
  if (made) return assignExports(scan, made, docs);

  const literal = ts.isObjectLiteralExpression(value) ? value : undefined;
  if (literal && listsExports(scan, literal, docs)) {
    scan.exports = scan.declare("object", "_exports", literal, { naming: { anonymous: true } });
    scan.claim(docs);
    nameExports(scan, docs.at(-1));
    addMembers(scan, placeOf(scan.exports), literal);
  } else if (literal && docs.length === 0 && isListWithRest(literal)) {
    exportListWithRest(scan, literal);
  } else {
    const place = placeOrDeclare(scan, value, docs, nameFromFile(scan.file));
    if (ts.isIdentifier(node)) describeFromExport(scan, place.declaration, docs);
    scan.exports = place.declaration;
  }
  const assigned = behindAliases(placeOf(scan.exports));
  joinBranches(scan, value);
  return assigned;
}

function nameExports({ module, exports }: FileScan, doclet: Doclet | undefined): void {
  const name = findTag(doclet, "alias")?.subject ?? findTag(doclet, "namespace")?.subject;
  if (name !== undefined && isBindable(name)) module.namespace = { name, at: exports.at, doc: hoverOf(doclet) };
}

/** Whether each member of the literal is an export, and no comment gives the whole a type. */
function listsExports(scan: FileScan, { properties }: ts.ObjectLiteralExpression, docs: Doclet[]): boolean {
  const hasNamedSpreads = properties.filter(ts.isSpreadAssignment).every(({ expression }) => {
    const source = findPlace(scan, expression)?.declaration;
    return source !== undefined && (source.kind === "object" || foreignPath(source)?.steps.length === 0);
  });
  return hasNamedSpreads && !docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "enum", "satisfies"));
}

/** `{ a, b, ...rest }` */
function isListWithRest({ properties }: ts.ObjectLiteralExpression): boolean {
  const spread = properties.find(ts.isSpreadAssignment);
  return properties.length > 1 && spread === properties.at(-1) && ts.isIdentifier(spread!.expression);
}

/** One spread of an unknown type would make the compiler call the whole literal `any`. */
function exportListWithRest(scan: FileScan, literal: ts.ObjectLiteralExpression): void {
  const { properties } = literal;
  const type = slotOfValue(scan, (properties.at(-1) as ts.SpreadAssignment).expression);
  const fields = { naming: { anonymous: true }, readonly: true, type };
  scan.exports = scan.declare("variable", nameFromFile(scan.file), literal, fields);
  addMembers(scan, placeOf(scan.exports), { properties: properties.slice(0, -1) });
}
