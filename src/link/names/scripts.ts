// Scripts share one scope.
import { posix } from "node:path";
import { problem } from "../../diagnostics/catalogue.js";
import { type Declaration, isValue, NameIndex, update } from "../../model/declarations.js";
import { attachMember, setHome } from "../../model/homes.js";
import { becomeAlias } from "../../model/kinds.js";
import type { Export } from "../../model/modules.js";
import { toBindable, uniqueName } from "../../model/names.js";
import type { Project, Surface } from "../../model/project.js";
import { Names } from "./names.js";

/** Each script may add to `var ns = ns || {}`, but no other name may be declared twice. */
export function mergeScriptGlobals(names: Names): void {
  const scripts = [...names.project.values()].filter(({ module }) => module.format === "script" && !module.handwritten);
  const keyOf = ({ name, declaration }: Export): string => `${isValue(declaration)} ${name}`;
  const declared = new Map<string, Declaration>();
  for (const exported of scripts.flatMap(({ module }) => module.exports)) {
    const first = declared.get(keyOf(exported));
    if (!first || startsAsNamespace(first, exported.declaration)) declared.set(keyOf(exported), exported.declaration);
  }
  for (const { module } of scripts) {
    module.exports = module.exports.filter((exported) => {
      const { name, declaration } = exported;
      const first = declared.get(keyOf(exported))!;
      if (first === declaration || first.at.file === module.file) return true;
      if (declaration.kind !== "object" && declaration.kind !== "alias" && declaration.kind !== "namespace")
        module.problems.push(problem("duplicate-name", declaration.at, name));
      merge(names.entities.members, first, declaration);
      return false;
    });
  }
}

/** Where a hand-written file declares the global that a module publishes, the author's own declaration stays. */
export function yieldToWrittenGlobals(project: Project): void {
  const modules = Array.from(project.values(), ({ module }) => module);
  const written = modules.flatMap(({ handwritten, declarations }) => (handwritten ? declarations : []));
  const names = new Set(written.filter(({ meaning }) => meaning?.global && meaning.value).map(({ name }) => name));
  for (const module of modules) if (!module.handwritten && names.has(module.umdName!)) module.umdName = undefined;
}

/** One script may open as a namespace what another makes a class, a function or an enum. */
const startsAsNamespace = (first: Declaration, later: Declaration): boolean =>
  first.kind === "object" && ["class", "function", "enum"].includes(later.kind);

/** Moves the members of a namespace that is opened again, and makes it another name for the first. */
function merge(members: NameIndex, first: Declaration, later: Declaration): void {
  for (const member of later.kind === "object" ? later.statics : []) {
    const existing = members.value(first.statics, member.name);
    if (!existing || !isValue(member)) attachMember(first, "statics", member);
    else if (!startsAsNamespace(existing, member)) merge(members, existing, member);
    else {
      first.statics = first.statics.filter((each) => each !== existing);
      merge(members, attachMember(first, "statics", member), existing);
    }
  }
  if (later.kind === "object" && later.instance.length) first.instance.push(...later.instance);
  for (const member of later.kind === "object" ? later.instance : [])
    setHome(member, first.home.file, first, "instance");
  first.doc ??= later.doc;
  becomeAlias(later, first);
  update(later, { type: undefined, statics: [], instance: [] });
}

/** All that a script's file declares is global, so a local that a public type needs is named after its file. */
export function renameScriptLocals(project: Project, surfaces: Map<string, Surface>): void {
  const taken = new Set<string>();
  for (const { file, module } of project.values()) {
    if (module.format !== "script" || module.handwritten) continue;
    const published = new Set(
      surfaces.get(file)!.exports.map(({ target }) => target.kind === "declared" && target.declaration),
    );
    const stem = toBindable(posix.parse(file).name);
    for (const local of module.declarations.filter(
      (each) => (each.naming.nested || each.naming.anonymous) && !published.has(each),
    )) {
      local.name = uniqueName(`${stem}$${local.name}`, (name) => taken.has(name));
      taken.add(local.name);
    }
  }
}
