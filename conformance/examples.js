// Takes the code out of a package's prose and comments. It shares nothing with the product's `--examples`.
import { ts } from "ts-morph";

const FENCED = /^ *```(?:js|javascript|mjs|cjs)? *\n([^]*?)^ *```/gm;
const TAGGED = /^ *@example\b.*\n([^]*?)(?=^ *@\w|(?![^]))/gm;
const INDENTED = /(?<=\n\n)(?: {4,}\S.*\n+)+/g;

function blocksOfComment(comment) {
  const text = `${comment.slice(3, -2).replace(/^[ \t]*\* ?/gm, "")}\n`;
  if (text.includes("```")) return Array.from(text.matchAll(FENCED), (match) => match[1]);
  return text.includes("@example")
    ? Array.from(text.matchAll(TAGGED), (match) => match[1])
    : (text.match(INDENTED) ?? []);
}

const parses = (code) => ts.createSourceFile("a.js", code, ts.ScriptTarget.Latest).parseDiagnostics.length === 0;

/** The blocks that parse as JavaScript. */
export function examplesIn(file, written) {
  const text = written.replaceAll("\r\n", "\n");
  const blocks = file.endsWith(".md")
    ? Array.from(text.matchAll(/^ *``` *(\w*).*\n([^]*?)^ *```/gm)).flatMap(([, language, code]) =>
        /^([cm]?js|javascript)$/.test(language) ? code : [],
      )
    : (text.match(/\/\*\*[^]*?\*\//g) ?? []).flatMap(blocksOfComment);
  return blocks.filter(parses);
}
