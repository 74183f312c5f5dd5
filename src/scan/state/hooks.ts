import type { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import type { Comment } from "../../syntax/comments.js";

/** Where JSDoc plugins and a project's own tags change what the scan reads. */
export interface ScanHooks {
  /** The text to scan in place of a JavaScript file's own. */
  source?(file: string, text: string): string;
  /** A file's comments, in place of `findDocComments`. An empty one stands for what a plugin said of bare code. */
  comments?(source: ts.SourceFile): Comment[];
  /** A comment's doclets, in place of `readDoclets`. */
  doclets?(comment: Comment, source: ts.SourceFile): Doclet[];
}
