// The syntax trees of a program's files, which the client fetches whole.
import { setImmediate } from "node:timers/promises";
import type { SourceFile } from "#typescript/ast";
import type { Program } from "#typescript/async";

type Tree = Promise<SourceFile | undefined>;

/** The client keeps a tree once it has come, but would fetch it again for each who asks before that. */
const requested = new WeakMap<Program, Map<string, Tree>>();

export function treeOf(program: Program, path: string): Tree {
  const trees = requested.get(program) ?? new Map<string, Tree>();
  requested.set(program, trees);
  if (!trees.has(path)) trees.set(path, program.getSourceFile(path));
  return trees.get(path)!;
}

/** More would gain little, and each tree that is on its way takes memory on both sides. */
const AT_ONCE = 4;

/**
 * The client sends the requests of one turn of the event loop one after the other. With several turns, the compiler
 * encodes a tree while we decode another.
 */
export function treesOf(program: Program, paths: string[]): Promise<(SourceFile | undefined)[]> {
  const turns = [Promise.resolve()];
  while (turns.length < AT_ONCE) turns.push(turns.at(-1)!.then(() => setImmediate()));
  return Promise.all(paths.map((path, index) => turns[index % AT_ONCE]!.then(() => treeOf(program, path))));
}
