// A hand-written declaration file, copied to the output.
import { posix } from "node:path";
import MagicString from "magic-string";
import type { Declaration } from "../../model/declarations.js";
import { markLength } from "../../model/mark.js";
import type { Project, Source } from "../../model/project.js";
import { applyEdit, cutByEdits, type Edit } from "./edits.js";
import type { EmittedFile } from "./file.js";
import { type Address, specifierBetween } from "./file-spelling.js";
import { directiveValue, quote } from "../../model/quoting.js";
import type { Mark } from "./file-text.js";

/** Where a hand-written file or a script declares something. The address is the same in every arrangement. */
export function handwrittenAddress(project: Project, root: Declaration): Address {
  const { output, module } = project.get(root.home.file)!;
  if (root.meaning?.global) return { output, global: root.name };
  const names = module.exports.filter(({ declaration }) => declaration === root).map(({ name }) => name);
  return {
    output,
    name: module.assigned === root ? null : names.includes(root.name) ? root.name : (names[0] ?? root.name),
  };
}

/** A hand-written file's own text, with specifiers that resolve in the output. */
export function emitHandwritten(source: Source, project: Project, further: Edit[] = []): EmittedFile {
  const { file, module, output, resolutions } = source;
  const { text, references, implied = [], patches = [] } = module.handwritten!;
  const uses = new Set<string>();
  const outputOf = (specifier: string): string | undefined => {
    const resolution = resolutions.get(specifier);
    const target = resolution?.kind === "file" ? project.get(resolution.file)?.output : undefined;
    if (target) uses.add(target);
    return target;
  };
  // The copy's own mark takes the place of a shebang, or of the mark of the file that the author started from.
  const opening = text.startsWith("#!") ? text.indexOf("\n") + 1 : markLength(text);
  const head = implied.map(({ kind, value }) => `/// <reference ${kind}=${directiveValue(value)} />\n`).join("");
  const edits: Edit[] = [
    ...(opening > 0 || head ? [{ start: 0, end: opening, text: head }] : []),
    ...patches,
    ...further,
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
    // The quotes are replaced too, since the new path may hold the kind that the author chose.
    const path = target && directiveValue(posix.relative(posix.dirname(output), target));
    if (path) edits.push({ start: use.start - 1, end: use.end + 1, text: path });
  }

  const edited = new MagicString(text);
  const marks: Mark[] = [];
  let length = 0;
  for (const { start, end, edit } of cutByEdits({ start: 0, end: text.length }, edits)) {
    if (edit) applyEdit(edited, edit);
    marks.push({ start: length, end: length + (edit ? 0 : end - start), copied: { file, offset: start } });
    length += edit ? edit.text.length : end - start;
  }
  const result = edited.toString();
  return { path: output, text: result.endsWith("\n") ? result : `${result}\n`, marks, uses };
}
