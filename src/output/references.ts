// Which declaration files a declaration file needs.
import { createRequire } from "node:module";
import { posix } from "node:path";
import type * as TsMorph from "ts-morph";
import { declarationName, joinPath } from "../project/paths.js";

/** `starts`, and the files that they lead to. `textOf` gives nothing for a file that is not to be followed. */
export function reachedFrom(starts: string[], textOf: (file: string) => string | undefined): Set<string> {
  // A build that is answered from the cache has not loaded the parser, and seldom gets here.
  const { ts } = createRequire(import.meta.url)("ts-morph") as typeof TsMorph;
  const reached = new Set(starts);
  // A Set's loop sees what is added to it.
  for (const file of reached) {
    const { importedFiles, referencedFiles } = ts.preProcessFile(textOf(file) ?? "");
    const local = [...importedFiles.filter(({ fileName }) => fileName.startsWith(".")), ...referencedFiles];
    for (const { fileName } of local) reached.add(declarationName(joinPath(posix.dirname(file), fileName)));
  }
  return reached;
}
