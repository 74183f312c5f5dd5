import { ts } from "ts-morph";
import { calleeName } from "../../syntax/nodes.js";

/**
 * Node's top-level `this` is `exports`. It is meant so in a file that is surely CommonJS and has no other way to export.
 * In one that has, `this` is the global object of a browser.
 */
export function exportsThroughThis(source: ts.SourceFile): boolean {
  const { fileName, text } = source;
  const isCjs = fileName.endsWith(".cjs");
  if (ts.isExternalModule(source) || text.includes("module.exports") || !text.includes("this")) return false;
  const has = (test: (node: ts.Node) => boolean): boolean => {
    const visit = (node: ts.Node): boolean | undefined => test(node) || ts.forEachChild(node, visit);
    return visit(source) === true;
  };
  return (
    (isCjs || (text.includes("require") && has((node) => calleeName(node) === "require"))) &&
    !has((node) => ts.isIdentifier(node) && (node.text === "exports" || node.text === "define"))
  );
}
