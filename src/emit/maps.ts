// Declaration maps, by which "go to definition" lands on a name in the source.
import { posix } from "node:path";
import { addSegment, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import { ts } from "ts-morph";
import { countUpTo } from "../model/lists.js";
import { indexOfWord } from "../model/names.js";
import type { Project, Source } from "../model/project.js";
import type { Position } from "../model/source.js";
import type { Slot } from "../model/types.js";
import type { OutputFile } from "../model/result.js";
import { parseSource } from "../types/index.js";
import type { EmittedFile } from "./print/file.js";
import type { Mark } from "./print/file-text.js";

/** How far after a declaration's start, or after a member's type, its name may stand. */
const NAME_REACH = 400;

/** An offset in a hand-written file's declaration text, and the same place in what its author wrote. */
type Point = [declared: number, written: number];

/** Returns what turns a traced file into that file and its map. */
export function mapper(project: Project): (file: EmittedFile) => OutputFile[] {
  const locators = new Map<string, Locator>();
  const points = new Map<string, Point[]>();
  return ({ path, text, marks }) => {
    const name = posix.basename(path);
    const map = new GenMapping({ file: name });
    const locate = locatorFor(text);
    const sources = new Map<string, string>();
    const add = (offset: number, { file, offset: original }: Position): void => {
      if (!locators.has(file)) locators.set(file, locatorFor(project.get(file)!.text));
      if (!sources.has(file)) sources.set(file, posix.relative(posix.dirname(path), file));
      addSegment(map, ...locate(offset), sources.get(file)!, ...locators.get(file)!(original));
    };

    const around: (Mark & { type: Slot })[] = [];
    for (const mark of marks) {
      while (around.length > 0 && around.at(-1)!.end <= mark.start) around.pop();
      if ("type" in mark) {
        if (mark.type.kind === "slot") around.push({ ...mark, type: mark.type });
      } else if ("copied" in mark) {
        const { file, offset } = mark.copied;
        if (!points.has(file)) points.set(file, namePoints(project.get(file)!));
        const all = points.get(file)!;
        const upTo = (limit: number): number => countUpTo(all, limit, ([declared]) => declared);
        for (const [declared, written] of all.slice(upTo(offset - 1), upTo(offset + mark.end - mark.start)))
          add(mark.start + declared - offset, { file, offset: written });
      } else {
        const found = nameInSource(mark, around.at(-1)?.type, project);
        if (!found) continue;
        add(mark.start, found.at);
        // The mark of an enum's member is empty, and stands before its name. A constructor has no name.
        const end = mark.end > mark.start ? mark.end : mark.start + found.name.length;
        if (mark.end > mark.start || (found.name && text.startsWith(found.name, mark.start)))
          add(end, { ...found.at, offset: found.at.offset + found.name.length });
      }
    }
    const { version, file, sources: paths, mappings } = toEncodedMap(map);
    return [
      { path, text: `${text}//# sourceMappingURL=${encodeURIComponent(name)}.map\n` },
      { path: `${path}.map`, text: `${JSON.stringify({ version, file, sources: paths, names: [], mappings })}\n` },
    ];
  };
}

/** The name is empty if the source does not have it there. */
function nameInSource(
  mark: Mark,
  outer: Slot | undefined,
  project: Project,
): { at: Position; name: string } | undefined {
  let [name, at, reach]: [string, Position | undefined, number] = ["", undefined, NAME_REACH];
  if ("declaration" in mark) ({ name, at } = mark.declaration);
  else if ("export" in mark) ({ name, at } = mark.export);
  else if ("member" in mark && "name" in mark.member) {
    // `@property {type} name` has a slot of its own. A member of `{{ name: type }}` is somewhere in the slot around it.
    const own = "type" in mark.member && mark.member.type.kind === "slot" ? mark.member.type : undefined;
    name = mark.member.name;
    at = own ? { ...own.at, offset: own.at.offset + (own.length ?? 0) } : outer?.at;
    reach += own ? 0 : (outer?.length ?? 0);
  }
  const text = at && project.get(at.file)?.text;
  if (!at || text === undefined) return undefined;
  const index = indexOfWord(text.slice(at.offset, at.offset + reach + name.length), name);
  return index < 0 ? { at, name: "" } : { at: { ...at, offset: at.offset + index }, name };
}

/** Both ends of each name that a hand-written file declares. A `.ts` file's declarations have lost their places, so names are matched. */
function namePoints({ file, text, module }: Source): Point[] {
  const declared = namesIn(parseSource("declared.d.ts", module.handwritten!.text, ts.ScriptKind.TS));
  const kind = file.endsWith("x") ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  const written = text === module.handwritten!.text ? declared : namesIn(parseSource(file, text, kind));
  const points: Point[] = [];
  for (const [path, names] of declared) {
    for (const [index, [start, end]] of names.entries()) {
      const original = written.get(path)?.[index];
      if (original) points.push([start, original[0]], [end, original[1]]);
    }
  }
  return points.sort(([a], [b]) => a - b);
}

/** The ranges of the declared names, by the path of names that leads to each. */
function namesIn(syntax: ts.SourceFile): Map<string, [number, number][]> {
  const found = new Map<string, [number, number][]>();
  const visit = (node: ts.Node, outer: string): void => {
    if (ts.isBlock(node)) return;
    const { name } = node as ts.NamedDeclaration;
    const path = name ? `${outer}.${name.getText(syntax)}` : outer;
    if (name) (found.get(path) ?? found.set(path, []).get(path)!).push([name.getStart(syntax), name.end]);
    ts.forEachChild(node, (child) => visit(child, path));
  };
  visit(syntax, "");
  return found;
}

/** Gives the line and the column of an offset, both from 0. */
type Locator = (offset: number) => [line: number, column: number];

function locatorFor(text: string): Locator {
  const source = ts.createSourceMapSource("", text);
  return (offset) => {
    const { line, character } = source.getLineAndCharacterOfPosition(offset);
    return [line, character];
  };
}
