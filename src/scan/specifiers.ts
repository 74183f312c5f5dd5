// The modules that a file names outside its `import` and `export` statements.
import { ts } from "ts-morph";
import type { Range } from "../model/source.js";
import type { SpecifierUse } from "../model/modules.js";
import type { Directive } from "../model/types.js";
import { specifiersIn } from "../types/index.js";
import type { FileScan } from "./state/file-scan.js";

/** It is sought in all of a comment's prose, since an example that has `import()` also tells how the author writes. */
const CALL_IN_COMMENT = /\b(require|import)\s*\(\s*(["'`])([^"'`\n]+)\2/g;
/** A comment without this has no Closure path, and need not be parsed for one. */
const UNQUOTED_PATH = /[^"'`./]\.{1,5}\//;

export function addSpecifiers(scan: FileScan): void {
  const { module, source } = scan;
  const called = scan.loaders.specifiers.map((specifier): SpecifierUse => {
    const isDynamic = (specifier.parent as ts.CallExpression).expression.kind === ts.SyntaxKind.ImportKeyword;
    return { ...scan.range(specifier), text: specifier.text, isDynamic };
  });
  for (const use of called) module.specifiers.push(use);
  for (const { start, end } of scan.comments) {
    for (const [, , , text] of source.text.slice(start, end).matchAll(CALL_IN_COMMENT))
      called.push({ start, end, text: text! });
  }
  for (const { fileName } of source.referencedFiles)
    module.loads.push(/^[./]/.test(fileName) ? fileName : `./${fileName}`);
  module.directives = directivesOf(source);
  // Files are loaded in this order, which is that of the text.
  const inOrder = called.sort((a, b) => a.start - b.start).map(({ text }) => text);
  module.dependencies = [...new Set([...module.dependencies, ...closurePathsOf(scan), ...inOrder, ...module.loads])];
}

/** Without the libraries that TypeScript does not know, which would be errors in the output. */
export function directivesOf({ libReferenceDirectives, typeReferenceDirectives }: ts.SourceFile): Directive[] {
  const isKnown = (name: string): boolean => ts.convertCompilerOptionsFromJson({ lib: [name] }, "").errors.length === 0;
  const libraries = libReferenceDirectives.filter(({ fileName }) => isKnown(fileName));
  return [
    ...libraries.map(({ fileName }): Directive => ({ kind: "lib", value: fileName })),
    ...typeReferenceDirectives.map(({ fileName }): Directive => ({ kind: "types", value: fileName })),
  ];
}

/** Whether a file shows that it is written for TypeScript's checker. An `@import` does too, once it is read. */
export function isWrittenForChecker({ source, comments, module }: FileScan): boolean {
  const hasImport = ({ start, end }: Range): boolean =>
    [...source.text.slice(start, end).matchAll(CALL_IN_COMMENT)].some(([, callee]) => callee === "import");
  return module.hasCheckComment === true || comments.some(hasImport);
}

/** `// @ts-check` counts only above the first statement. */
export function asksForChecker({ text }: ts.SourceFile): boolean {
  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  return comments.some(({ pos, end }) => /^\/[/*]+\s*@ts-check\b/.test(text.slice(pos, end)));
}

function closurePathsOf(scan: FileScan): string[] {
  return scan.comments.flatMap((comment) => {
    const written = scan.source.text.slice(comment.start, comment.end);
    if (!written.includes("./") || !UNQUOTED_PATH.test(written)) return [];
    const tags = scan.docletsIn(comment).flatMap((doclet) => doclet.tags);
    return tags.flatMap(({ type }) => (type ? specifiersIn(type.text) : []));
  });
}
