import type { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import type { Module } from "../../model/modules.js";
import type { Position, Range } from "../../model/source.js";
import type { Bodies } from "../bodies/index.js";
import type { TagContext } from "./tag-types.js";

/** What tags need of their file to be joined to the code below them. */
export interface CodeContext extends TagContext {
  source: ts.SourceFile;
  module: Module;
  bodies: Bodies;
  at(where: number | ts.Node): Position;
  range(node: ts.Node): Range;
  docsOf(node: ts.Node, name?: string): Doclet[];
}
