// Reads a declaration file as a tree, to learn what stands where an error points.
import { ts } from "ts-morph";
import type { Range } from "../model/source.js";
import { importBindings } from "../syntax/imports.js";
import { parseSource } from "../types/index.js";

export const parseDeclarations = (text: string): ts.SourceFile => parseSource("file.d.ts", text, ts.ScriptKind.TS);

export const covers = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The nodes that hold an offset, from the innermost to the file's statement. */
export function nodesAt(tree: ts.SourceFile, offset: number): ts.Node[] {
  const nodes: ts.Node[] = [];
  const holds = (child: ts.Node): ts.Node | undefined =>
    child.pos <= offset && offset < child.end ? child : undefined;
  for (let node = ts.forEachChild(tree, holds); node; node = ts.forEachChild(node, holds)) nodes.unshift(node);
  return nodes;
}

export function importedNames(node: ts.ImportDeclaration | ts.ImportEqualsDeclaration): ts.Identifier[] {
  return ts.isImportDeclaration(node) ? importBindings(node).map(({ name }) => name) : [node.name];
}
