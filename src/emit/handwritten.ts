import { posix } from "node:path";
import { GENERATED_MARK } from "../model/mark.js";
import type { Project, Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { EmittedFile } from "./file.js";
import { specifierBetween } from "./file-spelling.js";
import { quote } from "./quoting.js";

/** A hand-written file's own text, with specifiers that resolve in the output. */
export function emitHandwritten(
  source: Source,
  project: Project,
): EmittedFile & { sourceOffset(offset: number): number } {
  const { module, output, resolutions } = source;
  const { text, references, patches = [] } = module.handwritten!;
  const uses = new Set<string>();
  const outputOf = (specifier: string): string | undefined => {
    const resolution = resolutions.get(specifier);
    const target = resolution?.kind === "file" ? project.get(resolution.file)?.output : undefined;
    if (target) uses.add(target);
    return target;
  };
  const edits: (Range & { text: string })[] = [
    { start: 0, end: text.startsWith("#!") ? text.indexOf("\n") + 1 : 0, text: `${GENERATED_MARK}\n` },
    ...patches,
  ];
  for (const use of module.specifiers) {
    const target = outputOf(use.text);
    const resolution = resolutions.get(use.text);
    const specifier = target
      ? specifierBetween(output, target)
      : resolution?.kind === "package"
        ? resolution.specifier
        : use.text;
    if (specifier !== use.text) edits.push({ ...use, text: quote(specifier) });
  }
  for (const use of references) {
    const target = outputOf(use.text);
    if (target) edits.push({ ...use, text: posix.relative(posix.dirname(output), target) });
  }

  let [result, cursor] = ["", 0];
  const shifts: { from: number; by: number }[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < cursor) continue;
    result += text.slice(cursor, edit.start) + edit.text;
    cursor = edit.end;
    shifts.push({ from: result.length, by: cursor - result.length });
  }
  const sourceOffset = (offset: number): number => offset + (shifts.findLast(({ from }) => from <= offset)?.by ?? 0);
  return { path: output, text: result + text.slice(cursor), marks: [], uses, sourceOffset };
}
