// Our binder beside TypeScript's own, which tests take as the judge of what a name means.
import { ts } from "ts-morph";
import { bind } from "../../build/code/bind.js";
import { bindingOf } from "../../build/code/scopes.js";

const parse = (file, text, hasParents) =>
  ts.createSourceFile(file, text, ts.ScriptTarget.Latest, hasParents, ts.ScriptKind.JSX);

/** The scope of the file, whose `node` is its tree. */
export const bound = (text, file = "sample.js") => bind(parse(file, text, false));

export function nodesOf(root, isWanted) {
  const found = [];
  const visit = (node) => {
    if (isWanted(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/**
 * Each identifier that TypeScript takes for a variable, with the `declarations` of that. A global has none. The text is
 * read as TypeScript, where neither comments nor assignments declare anything.
 */
export function variablesByTypeScript(text) {
  const file = "/sample.tsx";
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const host = {
    getSourceFile: () => source,
    fileExists: (name) => name === file,
    readFile: () => text,
    getDefaultLibFileName: () => "",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
  };
  const options = { noLib: true, noResolve: true, types: [], jsx: ts.JsxEmit.Preserve };
  const checker = ts.createProgram([file], options, host).getTypeChecker();
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
  return nodesOf(source, mayBeVariable).map((name) => {
    const symbol = isDeclared(name)
      ? checker.getSymbolAtLocation(name)
      : checker.resolveName(name.text, name, meaning, false);
    const declarations = (symbol?.declarations ?? []).flatMap((each) => each.name ?? []);
    return { name, declarations, isReference: !isDeclared(name) };
  });
}

const DECLARES = [
  ts.isVariableDeclaration,
  ts.isParameter,
  ts.isBindingElement,
  ts.isFunctionDeclaration,
  ts.isFunctionExpression,
  ts.isClassLike,
  ts.isImportClause,
  ts.isImportSpecifier,
  ts.isNamespaceImport,
];

const isDeclared = (name) => name.parent.name === name && DECLARES.some((is) => is(name.parent));

function mayBeVariable(node) {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) || isDeclared(node)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  if (parent.tagName === node) return /^[A-Z]/.test(node.text) && !ts.isJsxClosingElement(parent);
  return ![parent.name, parent.propertyName, parent.label].includes(node);
}

/** How many references TypeScript finds in a text, and the names about which the two binders disagree. */
export function compareBinders(text) {
  const file = bound(text);
  const ours = new Map(nodesOf(file.node, ts.isIdentifier).map((name) => [name.end, bindingOf(name)]));
  const theirs = variablesByTypeScript(text);
  const disagreements = [];
  const report = (end) => disagreements.push(`${text.slice(0, end).split("\n").length}: ${text.slice(end - 30, end)}`);
  for (const { name, declarations } of theirs) {
    const binding = ours.get(name.end);
    ours.delete(name.end);
    if (!binding || !agrees(binding.declarations, declarations)) report(name.end);
  }
  for (const [end, binding] of ours) if (binding) report(end);
  return { references: theirs.filter(({ isReference }) => isReference).length, disagreements };
}

/** TypeScript keeps a `var` and a function of one name apart, so it may know only some of the declarations. */
function agrees(ours, theirs) {
  if (theirs.length === 0) return ours.length === 0;
  return theirs.every(({ end }) => ours.some((each) => each.end === end));
}
