// One round of adopting: holds the old declarations against one build, and says what its overrides still lack.
import { ts } from "ts-morph";
import type { BuiltPackage, Comparison, Sides } from "../checks/index.js";
import { UsageError } from "../model/options.js";
import type { OldDeclarations } from "../model/settings.js";
import { walk } from "../syntax/walk.js";
import type { Evidence } from "./evidence.js";
import { type Finding, REASONS } from "./findings.js";
import { adoptGlobals } from "./globals.js";
import { Instances } from "./instances.js";
import { Knowledge } from "./knowledge.js";
import { Matching } from "./matching.js";
import { Members } from "./members.js";
import { NamedTypes } from "./named-types.js";
import { NewSide } from "./new-side.js";
import { OldSide } from "./old-side.js";
import type { OverrideFile } from "./override-file.js";

export interface Round {
  /** Those that get something new. */
  files: OverrideFile[];
  findings: Finding[];
  sides: Sides;
  /** The sources of old subpaths that the build does not declare. */
  unbuilt: string[];
}

export function playRound(
  built: BuiltPackage,
  given: OldDeclarations,
  comparison: Comparison,
  evidence: Evidence,
): Round {
  const sides = comparison.openSides(built, given);
  const old = new OldSide(sides);
  assertWhole(old, comparison, built.settings.cwd);
  const matching = new Matching(old, new NewSide(built.output, sides.newFiles, built.name), comparison);
  const types = new NamedTypes(matching);
  const members = new Members(matching, new Knowledge(old, matching.types), evidence, types);
  const instances = new Instances(members);

  // The order is that of the text in each file, and the first file to need a type declares it.
  for (const each of matching.calls) members.adoptCalls(each);
  for (const each of matching.types.all.keys()) instances.adopt(each);
  for (const each of matching.members) members.adopt(each);
  adoptGlobals(members, comparison.lostGlobals(sides));
  types.publish();

  const files = [...types.files.values()].filter(({ size }) => size > 0);
  // The entry's override goes first, as the place for the licence notice.
  files.sort((a, b) => Number(b.source === matching.entry) - Number(a.source === matching.entry));
  const unbuilt = sides.pairs.flatMap(({ news, source }) => (news.length === 0 && source) || []);
  const findings = [...members.findings, ...wholesLeft(matching), ...blocksLeft(old), ...subpathsLeft(sides, given)];
  return { files, unbuilt, findings, sides };
}

/** What a lost file declared would be adopted as `any`, in place of types that the sources have. */
function assertWhole({ sides, checker }: OldSide, { placeIn }: Comparison, cwd: string): void {
  const fail = (source: ts.SourceFile, offset: number, message: string): never => {
    const { file, line } = placeIn(source, offset, cwd);
    throw new UsageError(`${file}:${line}: ${message}`);
  };
  for (const file of sides.oldFiles) {
    for (const { fileName, pos } of file.referencedFiles)
      if (!sides.program.getSourceFile(ts.resolveTripleslashReference(fileName, file.fileName)))
        fail(file, pos, `There is no file ${fileName}.`);
    walk(file, true, (node) => {
      const specifier = specifierLiteralOf(node);
      if (!specifier?.text.startsWith(".") || checker.getSymbolAtLocation(specifier)) return true;
      return fail(file, specifier.getStart(), `"${specifier.text}" leads to no declarations.`);
    });
  }
  const [first] = sides.oldFiles;
  if (first && [...sides.oldFiles].every(({ statements }) => statements.length === 0))
    fail(first, 0, "This file declares nothing.");
}

/** An import for its effect alone may name a script, which is no module. */
function specifierLiteralOf(node: ts.Node): ts.StringLiteral | undefined {
  const isBinding = (ts.isImportDeclaration(node) && node.importClause) || ts.isExportDeclaration(node);
  if (isBinding) return (node as ts.ImportDeclaration).moduleSpecifier as ts.StringLiteral | undefined;
  if (ts.isExternalModuleReference(node)) return node.expression as ts.StringLiteral;
  return ts.isImportTypeNode(node) ? ((node.argument as ts.LiteralTypeNode).literal as ts.StringLiteral) : undefined;
}

function wholesLeft({ lostWholes }: Matching): Finding[] {
  return lostWholes.map(({ old, source, label }) => ({
    node: old.declarations![0]!,
    name: label,
    reason: source.module.assigned ? REASONS.hidden : REASONS.absent,
  }));
}

/** The subpaths in an old package's `exports` that the project does not have. */
function subpathsLeft({ pairs }: Sides, { entries }: OldDeclarations): Finding[] {
  return entries.flatMap(({ file, subpath }) => {
    const pair = pairs.find(({ old }) => ts.isSourceFile(old) && old.fileName === file);
    return pair?.news.length === 0 ? { node: pair.old, name: subpath, reason: REASONS.noSource } : [];
  });
}

/** The `declare module` blocks that no override can stand for. */
function blocksLeft({ sides }: OldSide): Finding[] {
  const lost = sides.pairs.flatMap(({ old, news }) => (news.length === 0 && !ts.isSourceFile(old) ? old : []));
  const augmentations = [...sides.oldFiles]
    .filter(ts.isExternalModule)
    .flatMap(({ statements }) => statements.filter(ts.isModuleDeclaration))
    .filter(({ name }) => ts.isStringLiteral(name) && !name.text.startsWith("."));
  return [
    ...lost.map(({ name }) => ({ node: name, name: name.text, reason: REASONS.noSource })),
    ...augmentations.map(({ name }) => ({ node: name, name: name.text, reason: REASONS.otherPackage })),
  ];
}
