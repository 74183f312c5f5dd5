// The licence notice of the old declarations, which must stay with what is taken from them.
import { posix } from "node:path";
import { ts } from "ts-morph";
import type { Sides } from "../checks/index.js";
import { namesIn, realPath, statOf } from "../project/disk.js";
import { isInside } from "../project/paths.js";
import { readText } from "../project/read-text.js";

const NOTICE = /copyright|licen[cs]e|\(c\)|©|definitions by/i;

/** The notices at the top of old files, and the licence file of each package other than the project, as `//` comments. */
export function noticesOf({ oldFiles, folders }: Sides, projectFolder: string): string[] {
  const notices = folders.flatMap((folder) => {
    const files = [...oldFiles].filter(({ fileName }) => isInside(fileName, folder));
    const headers = files.flatMap(headersOf).filter((each) => NOTICE.test(each));
    const isCovered = headers.some((each) => /copyright/i.test(each)) || realPath(folder) === realPath(projectFolder);
    return files.length === 0 || isCovered ? headers : [...headers, ...licenceIn(folder)];
  });
  return [...new Set(notices.map(asComment))];
}

function licenceIn(folder: string): string[] {
  const paths = namesIn(folder).flatMap((name) => (/^(licen[cs]e|copying)\b/i.test(name) ? `${folder}/${name}` : []));
  return paths.filter((path) => statOf(path)?.isFile()).map((path) => readText(path));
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
