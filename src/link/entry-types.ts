// Adds to an entry's own file the exports of the types that its signatures use.
import { typeOfDeclared } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { FilePlan, Project, Selection } from "../model/project.js";
import type { DeclaredType } from "../model/types.js";
import { addTypeAlias, declaredIn, exportTargets } from "./plans.js";
import { mergesWithClasses, usedTypeExports } from "./used-types.js";

/** Lets consumers import from an entry the types that its signatures use. Returns those of other files. */
export function exportEntryTypes(project: Project, selection: Selection, entry: string): Declaration[] {
  const { files } = selection;
  const plan = files.has(entry) ? planBehind(files, files.get(entry)!) : undefined;
  if (!plan || plan.source.module.handwritten || plan.source.module.format === "script") return [];
  const { file } = plan.source;
  const whole = declaredIn(file, plan.assigned);
  if (plan.assigned && !whole) return [];
  // A name that an `export *` brings must stay as it is, and those of a dependency are not known here.
  const starred = withStarred(files, plan);
  if (starred.some(({ stars }) => stars.some(({ kind }) => kind === "library")) || isStarred(files, file)) return [];
  const named = [...starred.flatMap(({ exports }) => exports), ...(whole?.statics ?? [])];
  const added = usedTypeExports(project, {
    targets: starred.flatMap(exportTargets),
    taken: new Set(named.map(({ name }) => name)),
    targetsOf: (other) => withStarred(files, files.get(other)!).flatMap(exportTargets),
  });
  const imported: Declaration[] = [];
  for (const each of added) {
    const { declaration } = each.target as DeclaredType;
    if (!selection.kept.has(declaration)) continue;
    if (declaration.home.file !== file) imported.push(declaration);
    // TypeScript takes a namespace that exports an import for a value, whatever is imported.
    const mayBeValue = each.typeOnly || declaration.home.file !== file;
    const needsTypeAlias = whole && mayBeValue && !mergesWithClasses(whole);
    const alias = needsTypeAlias && typeOfDeclared(addTypeAlias(selection, plan, declaration));
    plan.exports.push(alias ? { ...each, target: alias, typeOnly: false } : each);
  }
  return imported;
}

type Plans = Selection["files"];

/** The file that declares what another passes on whole, with `module.exports = require(…)`. */
function planBehind(files: Plans, first: FilePlan): FilePlan {
  const chain = new Set([first]);
  for (const { assigned } of chain) {
    if (assigned?.kind === "module") chain.add(files.get(assigned.file)!);
    const home = assigned?.kind === "declared" ? files.get(assigned.declaration.home.file)! : undefined;
    if (home && declaredIn(home.source.file, home.assigned) === declaredIn(home.source.file, assigned)) chain.add(home);
  }
  return [...chain].at(-1)!;
}

function withStarred(files: Plans, first: FilePlan): FilePlan[] {
  const plans = new Set([first]);
  for (const { stars } of plans) for (const star of stars) if (star.kind === "module") plans.add(files.get(star.file)!);
  return [...plans];
}

function isStarred(files: Plans, file: string): boolean {
  return [...files.values()].some(({ stars }) => stars.some((star) => star.kind === "module" && star.file === file));
}
