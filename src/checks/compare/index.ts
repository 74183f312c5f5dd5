// `compare`: finds what consumers of older declarations would lose.
import { ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import type { Declaration } from "../../model/declarations.js";
import { append } from "../../model/lists.js";
import type { Project } from "../../model/project.js";
import type { Diagnostic } from "../../model/result.js";
import type { OldDeclarations } from "../../model/settings.js";
import type { Problem } from "../../model/source.js";
import { visitDeclaration } from "../../model/walk.js";
import { type BuiltPackage, placed } from "../output/index.js";
import { compareModules, type Difference } from "./modules.js";
import { lostGlobals, openSides, placeIn, type Sides } from "./sides.js";

export { compareModules, type Difference } from "./modules.js";
export { declaredName, globalNamesOf, offerOf, offerOfAll } from "./offers.js";
export { lostGlobals, openSides, type Pair, placeIn, type Sides } from "./sides.js";

/** From this many on, the members that one declaration has lost are listed in one warning. */
const MANY_MEMBERS = 3;

export function compareWithOld(built: BuiltPackage, old: OldDeclarations): Diagnostic[] {
  const sides = openSides(built, old);
  const differences = underFirstNames(differencesOf(sides));
  const hidden = hiddenNames(built.output.project);
  const isPrivate = ({ kind, name }: Difference): boolean =>
    kind === "private" || (kind === "missing" && hidden.has(name.split(/[.#]/).slice(-2).join(".")));
  const marked = differences.map((each): Difference => (isPrivate(each) ? { ...each, kind: "private" } : each));

  const at = (node: ts.Node): Partial<Diagnostic> => placeIn(node.getSourceFile(), node.getStart(), built.settings.cwd);
  const subpaths = sides.pairs.flatMap(({ old, news }) => (news.length === 0 && !ts.isSourceFile(old) ? old.name : []));
  return [
    ...byDeclaration(marked).map((group) => placed(problemOf(group), at(group[0]!.node))),
    ...subpaths.map((name) => placed(problem("compare-missing", undefined, name.text, "subpath"), at(name))),
    ...lostGlobals(sides).map((name) => placed(problem("compare-missing", undefined, name.text, "global"), at(name))),
  ];
}

function differencesOf({ program, pairs, newFiles }: Sides): Difference[] {
  const differences: Difference[] = [];
  for (const { old, news, subpaths, isSecondFormat } of pairs) {
    if (news.length === 0 && !ts.isSourceFile(old)) continue;
    const found = compareModules(program, old, news, [...newFiles.keys()], subpaths);
    const earlier = isSecondFormat ? new Set(differences.map(lossOf)) : undefined;
    differences.push(...found.filter((each) => !earlier?.has(lossOf(each))));
  }
  return differences;
}

/** A package's two formats declare the same things, each in a file of its own. */
function lossOf({ kind, node }: Difference): string {
  const owner = ts.findAncestor(node.parent.parent, (each) => ts.isClassLike(each) || ts.isInterfaceDeclaration(each));
  return [kind, owner?.name?.text, node.getText()].join(" ");
}

/** One declaration may be reached by several names: an alias, a re-export or a subclass. */
function underFirstNames(differences: Difference[]): Difference[] {
  const firsts = new Map(differences.toReversed().map(({ node, name }) => [node, name]));
  const said = new Map<ts.Node, string[]>();
  return differences.filter(({ kind, node, name, detail }) => {
    const isNew = name === firsts.get(node) && !said.get(node)?.includes(kind + detail);
    append(said, node, kind + detail);
    return isNew;
  });
}

/** `name` for a hidden export, and `Owner.name` for a hidden member. The output has no trace of these. */
function hiddenNames(project: Project): Set<string> {
  const names = new Set<string>();
  const add = ({ name, privacy, home: { owner } }: Declaration): void => {
    if (privacy.access !== "private" && !privacy.ignored) return;
    names.add(owner ? `${owner.name}.${name}` : name);
  };
  for (const { module } of project.values()) for (const root of module.declarations) visitDeclaration(root, add);
  return names;
}

/** `Shop.Box#open` is the member `open` of `Shop.Box`. */
function ownerOf(name: string): string | undefined {
  const end = Math.max(
    name.lastIndexOf("#"),
    name.lastIndexOf(".", name.includes("[") ? name.indexOf("[") : undefined),
  );
  return end > 0 ? name.slice(0, end) : undefined;
}

/** One mend answers each group: the losses of one kind in one declaration, or the members that it lacks. */
function byDeclaration(differences: Difference[]): Difference[][] {
  const groups = new Map<string, Difference[]>();
  for (const each of differences) {
    const owner = each.kind === "missing" ? ownerOf(each.name) : undefined;
    append(
      groups,
      `${each.node.getSourceFile().fileName} ${each.kind} ${owner === undefined ? each.name : `${owner}#`}`,
      each,
    );
  }
  const staysApart = (group: Difference[]): boolean => group[0]!.kind === "missing" && group.length < MANY_MEMBERS;
  return [...groups.values()].flatMap((group) => (staysApart(group) ? group.map((each) => [each]) : [group]));
}

function problemOf(group: Difference[]): Problem {
  const { kind, name } = group[0]!;
  if (kind === "private") return problem("compare-missing", undefined, name, "private");
  if (kind !== "missing")
    return problem(`compare-${kind}`, undefined, name, group.map(({ detail }) => detail).join("; "));
  const owner = group.length > 1 ? ownerOf(name) : undefined;
  if (owner === undefined) return problem("compare-missing", undefined, name, "name");
  return problem(
    "compare-missing",
    undefined,
    owner,
    group.map((each) => each.name.slice(owner.length + 1)),
  );
}
