// `module.exports = function (Image) { Image.prototype.crop = … }`: a module that adds to the class it is handed.
import { ts } from "ts-morph";
import { pathOf } from "../../model/build-types.js";
import { scopeOfLocals, subjectOf } from "./factories.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import { placeOf } from "../state/scope.js";
import { visitStatements } from "./statements.js";
import { plainName } from "../../syntax/nodes.js";

/** The parameter's name is all that tells which class it is, so linking looks for more proof. */
export function readInstaller(scan: FileScan, read: CodeInScope): void {
  const { parameters, body } = read.code;
  const name = plainName(parameters[0]?.name);
  if (!name || !/^\p{Lu}/u.test(name) || !body || !ts.isBlock(body)) return;
  const additions = body.statements.filter((statement) => subjectOf(statement)?.[0] === name);
  if (!additions.some((statement) => subjectOf(statement)![1] === "prototype")) return;

  const owner = scan.standIn(pathOf(name), parameters[0]!);
  const scope = scopeOfLocals(scan, read.scope, parameters, [...body.statements]);
  scope.bind(name, placeOf(owner));
  scan.handedClasses.add(owner);
  visitStatements(scan, scope, additions);
}
