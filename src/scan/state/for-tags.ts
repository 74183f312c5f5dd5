// YUIDoc's members name no owner. They belong to the class of the last `@for` or `@class` above them.
import { type Doclet, findTag } from "../../doclet/index.js";
import { countUpTo } from "../../model/lists.js";
import type { NamePath } from "../../model/types.js";
import { parseNamePath } from "../../types/index.js";
import { namingTag } from "../tags/own-doclets.js";
import type { FileScan } from "./file-scan.js";
import { fileTable } from "./file-table.js";

/** A doclet that names the class of itself and of those after it. */
interface Heading {
  start: number;
  path: NamePath;
  isFor: boolean;
}

const headings = fileTable((scan) =>
  scan.comments.flatMap((comment) => scan.docletsIn(comment)).flatMap((each) => asHeading(each) ?? []),
);

function asHeading(doclet: Doclet): Heading | undefined {
  const named = namingTag(doclet);
  const tag = named?.name === "class" ? named : findTag(doclet, "for");
  return tag?.subject ? { start: doclet.start, path: parseNamePath(tag.subject), isFor: tag !== named } : undefined;
}

function headingAt(scan: FileScan, offset: number): Heading | undefined {
  return headings(scan)[countUpTo(headings(scan), offset, ({ start }) => start) - 1];
}

/** The class that a `@for` or a `@class` gives to the doclets at `offset`. */
export const classAbove = (scan: FileScan, offset: number): NamePath | undefined => headingAt(scan, offset)?.path;

/** The same by `@for` alone, which only YUIDoc has. */
export function classOfFor(scan: FileScan, offset: number): NamePath | undefined {
  const heading = headingAt(scan, offset);
  return heading?.isFor ? heading.path : undefined;
}
