import { relative } from "node:path";
import { compareModules } from "../build/checks/compare/index.js";
import { programOf } from "./checker.js";
import { reasonFor } from "./reasons.js";
import { COMPILER_OPTIONS } from "./tools.js";

/** Each of tsc's files is held against ours of the same name. */
export function differencesOf(subject, theirs, ours) {
  const program = programOf(ours.cwd, [...theirs.files, ...ours.files], COMPILER_OPTIONS);
  const byName = new Map(ours.files.map((file) => [relative(ours.cwd, file), program.getSourceFile(file)]));
  return theirs.files.flatMap((path) => {
    const file = relative(theirs.cwd, path);
    const twins = byName.has(file) ? [byName.get(file)] : [];
    return compareModules(program, program.getSourceFile(path), twins, [...byName.values()]).map((difference) => {
      const { kind, name, detail } = difference;
      return { file, kind, name, detail, reason: reasonFor(subject, difference) };
    });
  });
}
