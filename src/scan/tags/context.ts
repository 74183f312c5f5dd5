import type { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import type { Module } from "../../model/modules.js";
import type { Position } from "../../model/source.js";
import type { CallContext } from "../calls/index.js";
import type { TagContext } from "./tag-types.js";

/** What tags need of their file to be joined to the code below them. */
export interface CodeContext extends TagContext, CallContext {
  source: ts.SourceFile;
  module: Module;
  at(where: number | ts.Node): Position;
  docsOf(node: ts.Node, name?: string): Doclet[];
}
