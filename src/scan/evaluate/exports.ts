// Settles a file's format and its exports, once all its code is read.
import { createDeclaration, type Declaration, isValue, update } from "../../model/declarations.js";
import { becomeAlias, becomeField } from "../../model/kinds.js";
import type { Addition, Module } from "../../model/modules.js";
import { originalOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { foreignPath } from "../state/places.js";
import { spreadModules } from "./objects.js";

export function settleExports(scan: FileScan): void {
  const { module } = scan;
  const hasEsExports = module.stars.length > 0 || module.exports.some(({ declaration }) => isValue(declaration));
  if (scan.usesCommonJs && !hasEsExports) exportCommonJs(scan);
  else if (scan.usesEsModules) module.format = "esm";
  else exportGlobals(scan);
  addMembersOfStandIns(scan);
  addNamedLocals(module);
}

function exportCommonJs(scan: FileScan): void {
  const { module } = scan;
  const whole = originalOf(scan.exports);
  module.format = "commonjs";
  module.umdName = scan.globals.statics.find((global) => isUmdGlobal(module, originalOf(global), whole))?.name;
  hoistWhole(scan, whole);
  const spread = spreadModules(scan).get(whole);
  // `export *` takes a whole module, and no member of one.
  const copiesPart = spread?.some(({ steps }) => steps.length > 0);
  if (whole.kind !== "object" || !(whole.naming.anonymous || spread) || copiesPart) {
    module.assigned = whole.kind === "alias" ? scan.exports : whole;
    return;
  }
  exportMembers(module, whole);
  const copies = (spread ?? []).flatMap(({ from, replaces }) => (from ? { specifier: from.specifier, replaces } : []));
  // Of two copies of one module, the later decides what it overrides.
  for (const copy of copies) {
    const isLast = copies.findLast(({ specifier }) => specifier === copy.specifier) === copy;
    if (isLast) module.stars.push({ ...copy, at: whole.at });
  }
  // What is left is another name for the module itself.
  becomeAlias(whole, { steps: [], from: { specifier: scan.file, style: "require" } });
  update(whole, { statics: [], heritage: { staticMixes: undefined } });
}

/** The module itself, or the empty object that a wrapper would fill in a browser. */
function isUmdGlobal({ outline }: Module, value: Declaration, whole: Declaration): boolean {
  return value === whole || (value.kind === "object" && value.statics.length === 0 && outline.scopes.length > 0);
}

/** `module.exports = hub.part = { … }` is declared at the top of this file, and the member is another name for it. */
function hoistWhole(scan: FileScan, whole: Declaration): void {
  const { declarations } = scan.module;
  if (whole.kind === "variable" || whole.kind === "alias") return;
  if (whole === scan.firstExports || declarations.includes(whole)) return;
  const holders = [...scan.standIns.values(), ...declarations];
  for (const { statics } of holders) holders.push(...statics.filter((member) => member.statics.length > 0));
  const holder = holders.find(({ statics }) => statics.includes(whole));
  if (!holder) return;
  const doc = (whole.kind === "function" && whole.signatures[0]?.doc) || whole.doc;
  const alias = createDeclaration("alias", whole.name, whole.at, { target: whole, doc });
  holder.statics = holder.statics.map((each) => (each === whole ? alias : each));
  declarations.push(update(whole, { naming: { nested: true } }));
}

function exportMembers(module: Module, holder: Declaration): void {
  for (const member of holder.statics) {
    if (member.computed) continue;
    if (member.kind === "accessor") {
      // An export is read-only exactly when it has no setter.
      member.readonly = false;
      becomeField(member);
    }
    if (!member.comment.virtual) update(member, { naming: { nested: true } });
    module.declarations.push(member);
    module.exports.push({ name: member.name, declaration: member });
  }
}

function exportGlobals(scan: FileScan): void {
  const { module, globals } = scan;
  for (const declaration of module.declarations.filter(isGlobal)) {
    module.exports.push({ name: declaration.name, declaration });
  }
  globals.statics = globals.statics.filter(({ name }) => !scan.places.named(name));
  exportMembers(module, globals);
}

function isGlobal(declaration: Declaration): boolean {
  const { name, naming, comment } = declaration;
  if (!isValue(declaration) || naming.nested || naming.anonymous || comment.virtual) return false;
  // `var App = (function (app) { … })(App || {})` has given its name to the object, which is the global.
  const value = originalOf(declaration);
  return value === declaration || value.kind !== "object" || value.name !== name || value.naming.nested === true;
}

/** What the code has put on things that other files declare. */
function addMembersOfStandIns(scan: FileScan): void {
  for (const standIn of scan.standIns.values()) {
    for (const side of ["statics", "instance"] as const) {
      for (const member of standIn[side]) scan.module.additions.push({ owner: foreignPath(standIn)!, side, member });
      standIn[side] = [];
    }
  }
}

/** Locals that code does not publish, but that a doclet says are members of something. */
function addNamedLocals(module: Module): void {
  const { format, assigned, exports, declarations } = module;
  const exported = format === "script" ? [] : [assigned, ...exports.map(({ declaration }) => originalOf(declaration))];
  const onPrototypes = declarations.flatMap(({ instance }) => instance).map(({ target }) => target);
  const published = new Set([...exported, ...onPrototypes]);
  for (const declaration of declarations) {
    const isLocal = isValue(declaration) && !declaration.comment.virtual && !published.has(declaration);
    const addition = isLocal && asAddition(declaration);
    if (addition) module.additions.push(addition);
    // `const DEFAULTS = { … }`, whose comments say that each key ends up on a class's instances.
    const keys =
      isLocal && declaration.kind === "object" ? declaration.statics.flatMap((each) => asAddition(each) ?? []) : [];
    const isElsewhere = ({ owner, side }: Addition): boolean =>
      side === "instance" && owner.steps.at(-1)?.name !== declaration.name;
    if (!declaration.naming.longnames) module.additions.push(...keys.filter(isElsewhere));
  }
}

function asAddition(target: Declaration): Addition | undefined {
  const path = target.naming.longnames?.at(-1);
  const last = path?.steps.at(-1);
  if (!path || !last || path.steps.length < 2 || last.via === "~") return undefined;
  return {
    owner: { ...path, steps: path.steps.slice(0, -1) },
    side: last.via === "#" ? "instance" : "statics",
    member: createDeclaration("alias", last.name, target.at, { target, type: target.type, comment: { virtual: true } }),
  };
}
