// Settles a file's format and its exports, once all its code is read.
import { ts } from "ts-morph";
import { createDeclaration, type Declaration, isValue, update } from "../../model/declarations.js";
import { becomeAlias, becomeField } from "../../model/kinds.js";
import type { FileScan } from "../state/file-scan.js";
import { foreignPath } from "../state/places.js";
import { behindAliases, placeOf } from "../state/scope.js";

/** `var api = create(); api.VERSION = "1"; module.exports = api`, and the same with `export default`. */
export function addMembersOfWhole(scan: FileScan): void {
  const byDefault = scan.module.exports.find(({ name }) => name === "default")?.declaration;
  const whole = behindAliases(placeOf(byDefault ?? scan.exports)).declaration;
  const made = scan.initializers.get(whole);
  // What is set on an instance or a literal is most likely a field that it has already.
  if (made && !ts.isCallExpression(made)) return;
  for (const declare of scan.mutations.get(whole) ?? []) declare();
}

export function settleExports(scan: FileScan): void {
  const { module } = scan;
  const hasEsExports = module.stars.length > 0 || module.exports.some(({ declaration }) => isValue(declaration));
  if (scan.usesCommonJs && !hasEsExports) exportCommonJs(scan);
  else if (scan.usesEsModules) module.format = "esm";
  else exportGlobals(scan);
  collectAdditions(scan);
}

function exportCommonJs(scan: FileScan): void {
  const { module } = scan;
  const whole = behindAliases(placeOf(scan.exports)).declaration;
  module.format = "commonjs";
  module.umdName = scan.globals.statics.find((global) => {
    const value = behindAliases(placeOf(global)).declaration;
    return (
      value === whole ||
      (value.kind === "object" && value.statics.length === 0 && scan.module.outline.scopes.length > 0)
    );
  })?.name;
  hoistWhole(scan, whole);
  if (whole.kind !== "object" || !(whole.naming.anonymous || scan.spreads.has(whole))) {
    module.assigned = whole.kind === "alias" ? scan.exports : whole;
    return;
  }
  exportMembers(scan, whole);
  const spread = (scan.spreads.get(whole) ?? []).flatMap(({ from }) => from?.specifier ?? []);
  // Of two copies of one module, the later decides what it overrides.
  for (const [index, specifier] of spread.entries())
    if (spread.lastIndexOf(specifier) === index) module.stars.push({ specifier, at: whole.at });
  // What is left is another name for the module itself.
  becomeAlias(whole, { steps: [], from: { specifier: scan.file, style: "require" } });
  update(whole, { statics: [], heritage: { staticMixes: undefined } });
}

/** `module.exports = hub.part = { … }` is declared at the top of this file, and the member is another name for it. */
function hoistWhole(scan: FileScan, whole: Declaration): void {
  const { declarations } = scan.module;
  if (whole.kind === "variable" || whole.kind === "alias") return;
  if (whole === scan.firstExports || declarations.includes(whole)) return;
  const holders = [...scan.foreign.values(), ...declarations];
  for (const { statics } of holders) for (const member of statics) if (member.statics.length) holders.push(member);
  const holder = holders.find(({ statics }) => statics.includes(whole));
  if (!holder) return;
  const doc = (whole.kind === "function" && whole.signatures[0]?.doc) || whole.doc;
  const alias = { ...createDeclaration("alias", whole.name, whole.at), target: whole, doc };
  holder.statics = holder.statics.map((each) => (each === whole ? alias : each));
  declarations.push(update(whole, { naming: { nested: true } }));
}

function exportMembers(scan: FileScan, holder: Declaration): void {
  for (const member of holder.statics) {
    if (member.computed) continue;
    if (member.kind === "accessor") {
      // An export is read-only exactly when it has no setter.
      member.readonly = false;
      becomeField(member);
    }
    if (!member.comment.virtual) update(member, { naming: { nested: true } });
    scan.module.declarations.push(member);
    scan.module.exports.push({ name: member.name, declaration: member });
  }
}

function exportGlobals(scan: FileScan): void {
  const { module } = scan;
  for (const declaration of module.declarations.slice()) {
    // `var App = (function (app) { … })(App || {})` has given its name to the object, which is the global.
    const value = behindAliases(placeOf(declaration)).declaration;
    if (value !== declaration && value.kind === "object" && value.name === declaration.name && !value.naming.nested)
      continue;
    if (
      isValue(declaration) &&
      !declaration.naming.nested &&
      !declaration.naming.anonymous &&
      !declaration.comment.virtual
    )
      module.exports.push({ name: declaration.name, declaration });
  }
  scan.globals.statics = scan.globals.statics.filter(({ name }) => !scan.root.own(name));
  exportMembers(scan, scan.globals);
}

function collectAdditions(scan: FileScan): void {
  const { module } = scan;
  for (const standIn of scan.foreign.values()) {
    for (const side of ["statics", "instance"] as const) {
      for (const member of standIn[side]) {
        const viaParameter = scan.handedClasses.has(standIn) && !member.naming.longnames;
        module.additions.push({ owner: foreignPath(standIn)!, side, member, viaParameter });
      }
      standIn[side] = [];
    }
  }
  // A local that code does not publish, but that a doclet says is a member of something.
  const exported = new Set(
    module.format === "script"
      ? []
      : [module.assigned, ...module.exports.map(({ declaration }) => behindAliases(placeOf(declaration)).declaration)],
  );
  const members = module.declarations.flatMap(({ instance }) => instance);
  const onPrototypes = new Set(members.map(({ target }) => target));
  for (const declaration of module.declarations) {
    const path =
      isValue(declaration) &&
      !exported.has(declaration) &&
      !onPrototypes.has(declaration) &&
      !declaration.comment.virtual
        ? declaration.naming.longnames?.at(-1)
        : undefined;
    const last = path?.steps.at(-1);
    if (!path || !last || path.steps.length < 2 || last.via === "~") continue;
    const member = createDeclaration("alias", last.name, declaration.at, {
      target: declaration,
      type: declaration.type,
      comment: { virtual: true },
    });
    module.additions.push({
      owner: { ...path, steps: path.steps.slice(0, -1) },
      side: last.via === "#" ? "instance" : "statics",
      member,
    });
  }
}
