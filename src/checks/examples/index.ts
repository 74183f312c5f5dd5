// `examples`: compiles the author's examples against the declarations. Nothing is run.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { append } from "../../model/lists.js";
import { problem } from "../../diagnostics/catalogue.js";
import type { Diagnostic } from "../../model/result.js";
import { namesIn, statOf } from "../../project/disk.js";
import { causeOf, type Compiler, type Refusal, type SubjectQuestion } from "../../compiler/index.js";
import { joinPath } from "../../project/paths.js";
import { readText } from "../../project/read-text.js";
import { isAssignment } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { parseSource } from "../../types/index.js";
import { type BuiltPackage, type Checked, placed } from "../output/index.js";
import { type Example, examplesInMarkdown, examplesInSource } from "./find.js";
import { type ExampleProgram, ExamplePrograms } from "./program.js";

/** The errors by which declarations refuse a use, by what to ask about the code around them. */
const MISSING_MEMBER = new Set([2339, 2341, 2445, 2551, 2576]);
const MISSING_EXPORT = new Set([1192, 2305, 2613, 2614, 2724]);
const WRONG_CALL = new Set([2348, 2349, 2350, 2351, 2554, 2555, 2575, 2673, 2674]);
const WRONG_VALUE = new Set([2322, 2345, 2353, 2540, 2559, 2561, 2739, 2740, 2741, 2769, 2820]);

const LACKS_MEMBERS = new Set([2345, 2739, 2740, 2741, 2769]);

const PRELUDE_LINES = 2;

export async function checkExamples(built: BuiltPackage, compiler: Compiler): Promise<Checked> {
  const { output, settings } = built;
  const maker = new ExamplePrograms(built);
  const sources = [...output.project.values()].filter((each) => each.isInScope || built.moduleOf(each));
  const examples = [...sources.flatMap(examplesInSource), ...readmeExamples(built.folder)];
  const programs = new Map(examples.flatMap((each) => maker.of(each) ?? []).map((each) => [each.path, each]));
  const unchecked = new Set(examples);
  for (const { example } of programs.values()) unchecked.delete(example);
  const found = programs.size + [...unchecked].filter(({ mayBeProse }) => !mayBeProse).length;
  const counts = { found, checked: programs.size };
  if (programs.size === 0) return { diagnostics: [], examples: counts };
  const files = new Map([...output.files, ...programs.values()].map(({ path, text }) => [path, text]));
  const { refusals } = await compiler.refusals({
    files,
    environment: output.environment,
    checked: [...programs.keys()],
  });
  const byPath = new Map<string, Refusal[]>();
  for (const error of refusals) append(byPath, error.path, error);
  const asked = [...byPath].flatMap(([path, errors]) => {
    const program = programs.get(path)!;
    const syntax = parseSource(path, program.text, ts.ScriptKind.TS);
    return errors.flatMap((error) => {
      const question = questionAbout(error, syntax);
      const place = question && placeOf(error, program, syntax, settings.cwd);
      return place ? { error, place, question } : [];
    });
  });
  const { subjects } = await compiler.subjects({
    files,
    environment: output.environment,
    questions: asked.map(({ question }) => question),
  });
  const own = new Map(output.files.map(({ path }) => [path.toLowerCase(), path]));
  const diagnostics = asked.flatMap(({ error, place }, index) => {
    const file = own.get(subjects[index]?.path.toLowerCase() ?? "");
    if (!file) return [];
    const name = subjects[index]?.name ?? "";
    const refused = problem("rejected-example", undefined, name, posix.relative(settings.cwd, file), causeOf(error));
    return placed(refused, name ? { ...place, declaration: name } : place);
  });
  return { diagnostics, examples: counts };
}

function readmeExamples(folder: string): Example[] {
  const files = namesIn(folder)
    .filter((name) => /^readme(\.(md|markdown))?$/i.test(name))
    .map((name) => joinPath(folder, name));
  return files.filter((file) => statOf(file)?.isFile()).flatMap((file) => examplesInMarkdown(file, readText(file)));
}

/** The code whose declaration refused the use. Nothing for an error of another kind, such as a name that is repeated. */
function questionAbout({ path, code, start, end }: Refusal, syntax: ts.SourceFile): SubjectQuestion | undefined {
  const around: ts.Node[] = [];
  walk(syntax, true, (node) => (node.pos <= start && end <= node.end ? !!around.unshift(node) : undefined));
  const about = (node: ts.Node | undefined, of: SubjectQuestion["of"]): SubjectQuestion | undefined =>
    node && { path, of, start: node.getStart(syntax), end: node.end };

  if (around[0] && isPlaceholder(around[0], code, syntax)) return undefined;
  if (MISSING_EXPORT.has(code)) return about(around.find(ts.isImportDeclaration)?.moduleSpecifier, "name");
  if (MISSING_MEMBER.has(code)) {
    const holder = around.find((node) => ts.isPropertyAccessExpression(node) || ts.isVariableDeclaration(node));
    return about(holder && (ts.isPropertyAccessExpression(holder) ? holder.expression : holder.initializer), "type");
  }
  if (!WRONG_VALUE.has(code) && !WRONG_CALL.has(code)) return undefined;
  // The error may span a whole call that is itself an argument, or is called in turn.
  const isBlamedWhole = (node: ts.Node, at: number): boolean =>
    node.getStart(syntax) === start &&
    node.end === end &&
    (!WRONG_CALL.has(code) ||
      ((around[at + 1] as ts.CallExpression).expression === node && !ts.isStatement(around[at + 1]!)));
  const isUse = (node: ts.Node): boolean => ts.isCallExpression(node) || ts.isNewExpression(node) || isAssignment(node);
  const use = around.find((node, at) => (isUse(node) && !isBlamedWhole(node, at)) || ts.isStatement(node));
  if (!use || ts.isStatement(use)) return undefined;
  const named = isAssignment(use) ? use.left : (use as ts.CallExpression).expression;
  // A variable of the example's own may be given a value of another type.
  if (isAssignment(use) && !ts.isPropertyAccessExpression(named)) return undefined;
  return about(ts.isPropertyAccessExpression(named) ? named.name : named, "name");
}

/** `my-args`, which reads as a subtraction, and an object that lacks members because `// ...` stands for them. */
function isPlaceholder(node: ts.Node, code: number, syntax: ts.SourceFile): boolean {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.MinusToken)
    return ts.isIdentifier(node.right) && node.left.end + 1 === node.right.getStart(syntax);
  if (!LACKS_MEMBERS.has(code) || !ts.isObjectLiteralExpression(node)) return false;
  const gaps = [...node.properties.map(({ pos }) => pos), node.properties.end];
  const comments = gaps.flatMap((at) => [
    ...(ts.getLeadingCommentRanges(syntax.text, at) ?? []),
    ...(ts.getTrailingCommentRanges(syntax.text, at) ?? []),
  ]);
  return comments.some(({ pos, end }) => /^\/[/*]\s*(\.\.\.|…)/.test(syntax.text.slice(pos, end)));
}

function placeOf(
  { start }: Refusal,
  { example }: ExampleProgram,
  syntax: ts.SourceFile,
  cwd: string,
): Partial<Diagnostic> | undefined {
  const { line, character } = syntax.getLineAndCharacterOfPosition(start);
  const index = line - PRELUDE_LINES;
  if (index < 0) return undefined;
  const own = syntax.text.slice(start - character, syntax.getLineEndOfPosition(start));
  const written = example.lines[example.start + index] ?? "";
  // A line whose specifier was rewritten is found by how it starts.
  const margin = Math.max(0, written.indexOf(own.split(/["']/)[0]!));
  return {
    file: posix.relative(cwd, example.file),
    line: example.start + index + 1,
    column: Math.min(margin + character, written.length) + 1,
  };
}
