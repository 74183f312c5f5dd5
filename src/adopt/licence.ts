// The licence notice of the old declarations, which must stay with what is taken from them.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { namesIn, realPath, statOf } from "../project/disk.js";
import { readText } from "../project/read-text.js";

const NOTICE = /copyright|licen[cs]e|\(c\)|©|definitions by/i;

/** The notices at the top of old files, and the licence file of a package other than the project, as `//` comments. */
export function noticesOf(files: Iterable<ts.SourceFile>, root: string, projectFolder: string): string[] {
  const headers = [...files].flatMap(headersOf).filter((each) => NOTICE.test(each));
  const isOwn = realPath(root) === realPath(projectFolder);
  const licence = isOwn
    ? undefined
    : namesIn(root).find((name) => /^(licen[cs]e|copying)\b/i.test(name) && statOf(`${root}/${name}`)?.isFile());
  const text =
    licence && !headers.some((each) => /copyright/i.test(each)) ? readText(posix.join(root, licence)) : undefined;
  const notices = [...headers, text ?? []].flat().map(asComment);
  return [...new Set(notices)];
}

/** The comments before the first statement, without their marks. Adjacent `//` lines are one. */
function headersOf({ text }: ts.SourceFile): string[] {
  const headers: string[] = [];
  let lastEnd = 0;
  for (const { pos, end, kind } of ts.getLeadingCommentRanges(text, 0) ?? []) {
    const comment = text.slice(pos, end);
    if (comment.startsWith("///")) continue;
    const isLine = kind === ts.SyntaxKind.SingleLineCommentTrivia;
    const body = isLine
      ? comment.replace(/^\/\/ ?/, "")
      : comment.replace(/^\/\*[*!]?|\*\/$/g, "").replace(/^[ \t]*\* ?/gm, "");
    if (isLine && headers.length > 0 && /^\r?\n$/.test(text.slice(lastEnd, pos)))
      headers.push(`${headers.pop()}\n${body}`);
    else headers.push(body);
    lastEnd = isLine ? end : 0;
  }
  return headers;
}

function asComment(notice: string): string {
  const lines = notice.replace(/^\s*\n|\s+$/g, "").split(/\r\n|[\n\r\u2028\u2029]/);
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => `// ${line.slice(margin)}`.trimEnd()).join("\n");
}

/** Puts the notices above one file, and above each other a line that leads there. Those that have either stay as they are. */
export function withNotices(texts: Map<string, string>, notices: string[]): Map<string, string> {
  if (notices.length === 0 || texts.size === 0) return texts;
  const holder = [...texts.keys()][0]!;
  return new Map(
    [...texts].map(([path, text]) => {
      const pointer = `// Parts of this file are under the licence notice in ${posix.relative(posix.dirname(path), holder)}.`;
      const wanted = path === holder ? notices : [pointer];
      const lacking = wanted.filter((each) => !text.includes(each));
      const hasAll = notices.every((each) => text.includes(each));
      return [path, hasAll || lacking.length === 0 ? text : `${lacking.join("\n//\n")}\n\n${text}`];
    }),
  );
}
