// Makes wrong programs from right ones. Each is a copy of a file with one mistake in one use.
import { writeFileSync } from "node:fs";
import { ts } from "ts-morph";

/** Each mistake costs a compilation of its file, so an even sample of this size stands for them all. */
const MOST_MISTAKES = 250;

const replacing = (node, text) => ({ start: node.getStart(), end: node.end, text });
const misspelling = (name) => replacing(name, `${name.text}x`);

/** The name of `a.name` and of `a.name(…)`. */
function misspeltMember(node) {
  const access = node.arguments ? node.expression : node.parent;
  return ts.isPropertyAccessExpression(access) ? [misspelling(access.name)] : [];
}

function misspeltKeys({ arguments: given = [] }) {
  const keys = given.filter(ts.isObjectLiteralExpression).flatMap(({ properties }) => properties);
  return keys
    .filter((key) => ts.isPropertyAssignment(key) && ts.isIdentifier(key.name))
    .map(({ name }) => misspelling(name));
}

function missingArgument({ arguments: given = [] }) {
  if (given.length === 0) return [];
  return [{ start: given.at(-2)?.end ?? given.pos, end: given.end, text: "" }];
}

function wrongArguments({ arguments: given = [] }) {
  const isNumber = (argument) => ts.isNumericLiteral(argument) || ts.isPrefixUnaryExpression(argument);
  return given.map((argument) => replacing(argument, isNumber(argument) ? '"text"' : "404"));
}

/** The edits that may make a use wrong. Whether one does is for the authors' declarations to say. */
export const mistakesIn = (node) =>
  [misspeltMember, misspeltKeys, missingArgument, wrongArguments].flatMap((kind) => kind(node));

/** Writes the wrong programs beside their originals. Each has its `file`, and the `use` that it spoils. */
export function writeMistakes(uses) {
  const all = uses.flatMap((use) => mistakesIn(use.node).map((edit) => ({ use, edit })));
  const step = Math.ceil(all.length / MOST_MISTAKES);
  return all
    .filter((_, at) => at % step === 0)
    .map(({ use, edit }, at) => {
      const { fileName, text } = use.node.getSourceFile();
      const file = fileName.replace(/\.\w+$/, `.wrong-${at}$&`);
      writeFileSync(file, text.slice(0, edit.start) + edit.text + text.slice(edit.end));
      return { file, original: fileName, use };
    });
}

/** Whether a program finds more errors in a wrong file than in its original. */
export function refuses(program, { file, original }) {
  const errorsIn = (path) => program.getSemanticDiagnostics(program.getSourceFile(path)).length;
  return errorsIn(file) > errorsIn(original);
}
