// A declaration that is not public is in the output only because some file names it, which then has a say in its file.
import type { Linked } from "../link/index.js";
import { isHidden, publicPart, type Visibility } from "../link/select.js";
import { type Declaration, rootOf } from "../model/declarations.js";
import { addTo } from "../model/lists.js";
import { type Selection, type Source, wholeSources } from "../model/project.js";
import { keyedRoots, Tie, tie } from "../model/record.js";

/** `selections` are those before inference and at the end. */
export function recordPulls(linked: Linked, selections: [Selection, Selection], visibility: Visibility): void {
  const { project } = linked;
  const keys = new Map<Source, Map<Declaration, string>>();
  const keysOf = (source: Source): Map<Declaration, string> =>
    keys.get(source) ?? keys.set(source, keyedRoots(source)).get(source)!;

  for (const source of wholeSources(project)) {
    const { exports, assigned } = publicPart(source, linked.surfaces.get(source.file)!, visibility);
    const targets = [assigned, ...exports.map(({ target }) => target)];
    const exported = new Set(targets.map((target) => target?.kind === "declared" && target.declaration));
    const { roots } = source.record!;
    for (const [root, key] of keysOf(source))
      roots.set(key, {
        ...roots.get(key),
        imported: selections[1].importNames.get(root),
        isPublic: exported.has(root),
      });
  }

  const pulls = new Map<string, Map<string, Set<string>>>();
  for (const [index, { crossings }] of selections.entries()) {
    for (const [from, declaration] of crossings) {
      const root = rootOf(declaration);
      const home = project.get(root.home!.file)!;
      const key = keysOf(home).get(root) ?? "";
      const members: Declaration[] = [];
      for (let each = declaration; each !== root; each = each.home!.owner!) members.push(each);
      const isPublic = (home.part ? home.past : home.record)!.roots.get(key)?.isPublic;
      if (isPublic && !members.some((each) => isHidden(each, visibility))) continue;
      if (!pulls.has(from)) pulls.set(from, new Map());
      addTo(pulls.get(from)!, home.file, [index, key, ...members.map((each) => each.home!.side + each.name)].join());
    }
  }
  for (const [from, byHome] of pulls) {
    for (const [to, pulled] of byHome) {
      tie(project.get(from)!, to, Tie.Feeds);
      project.get(from)!.record!.pulls.set(to, [...pulled].sort().join(";"));
    }
  }
}
