// `let header; read((value) => { header = value; }); return header`. The compiler would keep that variable at its start.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import { isNullish } from "../../syntax/nodes.js";
import type { FileScan } from "../state/file-scan.js";

/** Has the copy give `any` to each local that starts empty, and that only inner functions fill. */
export function noteFilledLocals(scan: FileScan): void {
  const { temporaryValues, emptyLocals } = scan.module.outline;
  for (const variable of scan.places.file.lists.variables) {
    const { name, initializer } = variable;
    if ((initializer && !isNullish(initializer)) || !ts.isVariableDeclaration(variable)) continue;
    const binding = ts.isVariableStatement(variable.parent.parent) ? bindingOf(name) : undefined;
    const owner = binding?.scope.owner;
    if (!owner || scan.places.has(binding)) continue;
    const fillings = changesOf(binding).filter(({ value }) => !value || !isNullish(value));
    if (fillings.length === 0 || fillings.some(({ code }) => functionAround(code) === owner)) continue;
    if (initializer) temporaryValues.push(scan.range(initializer));
    else emptyLocals.push(scan.range(name));
  }
}
