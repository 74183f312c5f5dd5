// Runs TypeScript's parser on a piece of a comment.
import { ts } from "ts-morph";
import { LIMITS } from "../model/limits.js";
import type { TypeNode, TypeParameter } from "../model/types.js";
import { NotAType, TypeScriptReader } from "./from-typescript.js";
import { hasTooManyBrackets, isTooDeep } from "./nesting.js";
import { respell, type StandIns } from "./respell.js";

export function parseSource(file: string, text: string, kind: ts.ScriptKind): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  try {
    return ts.createSourceFile(file, text, options, false, kind);
  } catch (error) {
    // The parser keeps its state between files, and clears it only at the end of one.
    ts.createSourceFile(file, "", options, false, kind);
    throw error;
  }
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes("call stack");

/** The parser keeps these on the file. Its public route to them needs a whole program. */
export function syntaxErrorsOf(source: ts.SourceFile): ts.DiagnosticWithLocation[] {
  return (source as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** Parses `text` if it is exactly one statement. */
export function parseStatement(text: string): ts.Statement | undefined {
  const source = parseSource("comment.ts", text, ts.ScriptKind.TS);
  return source.statements.length === 1 && syntaxErrorsOf(source).length === 0 ? source.statements[0] : undefined;
}

/** A type that the compiler printed, which is in no dialect but TypeScript's. */
export function parseTypeScript(text: string): TypeNode | undefined {
  const type = withinLimit(text, () => parseWithTypeScript(text));
  return type === "too deep" ? undefined : type;
}

/** What `parse` makes of `text`, unless that is nested past the limit. */
export function withinLimit<T extends object>(text: string, parse: () => T | undefined): T | undefined | "too deep" {
  if (hasTooManyBrackets(text)) return "too deep";
  try {
    const tree = parse();
    return tree && text.length > LIMITS.typeNesting && isTooDeep(tree) ? "too deep" : tree;
  } catch (error) {
    if (isStackOverflow(error)) return "too deep";
    throw error;
  }
}

export function parseWithTypeScript(text: string): TypeNode | undefined {
  // As a function's result, so that a predicate is accepted too.
  return attempt(text, (prepared, reader) => {
    // In parentheses, since the parser takes a final `?` for a type only before a closing bracket.
    const statement = parseStatement(`type T = (() => ${prepared}\n)`);
    const type =
      statement && ts.isTypeAliasDeclaration(statement) && ts.isParenthesizedTypeNode(statement.type)
        ? statement.type.type
        : undefined;
    return type && ts.isFunctionTypeNode(type) ? reader.type(type.type) : undefined;
  });
}

/** `T extends Constraint = Default, const U` */
export function parseTypeParameters(text: string): TypeParameter[] | undefined {
  const parameters = withinLimit(text, () =>
    attempt(text, (prepared, reader) => {
      const statement = parseStatement(`class C<${prepared}> {}`);
      return statement && ts.isClassDeclaration(statement)
        ? statement.typeParameters?.map(reader.typeParameter)
        : undefined;
    }),
  );
  return parameters === "too deep" ? undefined : parameters;
}

/** Tries the text as it is, then with stand-ins for what only JSDoc allows, then that on one line. */
function attempt<T>(text: string, read: (text: string, reader: TypeScriptReader) => T | undefined): T | undefined {
  const standIns: StandIns = { paths: new Map(), labels: new Map() };
  const reader = new TypeScriptReader(standIns);
  try {
    const plain = read(text, reader);
    if (plain) return plain;
    const respelled = respell(text, standIns);
    const withPaths = respelled === text ? undefined : read(respelled, reader);
    return withPaths ?? (respelled.includes("\n") ? read(respelled.replaceAll("\n", " "), reader) : undefined);
  } catch (error) {
    if (error instanceof NotAType) return undefined;
    throw error;
  }
}
