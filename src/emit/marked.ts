import type { Source } from "../model/project.js";
import type { Owner } from "../model/settings.js";
import { markFor } from "../project/generated.js";
import type { EmittedFile } from "./print/file.js";

/** The file under the line that marks it as ours. A bundle has no one source, and names the build's input. */
export function withMark(file: EmittedFile, source: Source | undefined, owner: Owner): EmittedFile {
  const mark = markFor(file.path, source?.link ?? source?.file ?? owner.input, source?.isInput === false, owner);
  const needsGap = !source?.module.handwritten && file.text.trim() !== "" && !file.text.startsWith("///");
  const head = needsGap ? `${mark}\n\n` : `${mark}\n`;
  const marks = file.marks.map((each) => ({ ...each, start: each.start + head.length, end: each.end + head.length }));
  return { ...file, text: head + file.text, marks };
}
