// Takes out of the adopted `export type { … } from` lists each name that an entry exports anyway, as a type that it uses.
import MagicString from "magic-string";
import { ts } from "ts-morph";
import type { CheckedOutput } from "../checks/index.js";
import { bare } from "../model/build-types.js";
import type { TypeNode } from "../model/types.js";
import { lacksExport, list } from "./override-file.js";

type Texts = Map<string, string>;
/** Whether a name in the lists of an override may go. */
type IsNeedless = (path: string, name: string) => boolean;

export interface Trial {
  /** The build with the full lists. */
  full: CheckedOutput;
  /** The build before anything was adopted, whose overrides are the author's. */
  first: CheckedOutput;
  build(texts: Texts): Promise<CheckedOutput | undefined>;
}

/** Only a build can tell which names are needless. The lists stay whole unless the shorter ones export the same. */
export async function withShortLists(texts: Texts, { full, first, build }: Trial): Promise<Texts> {
  const isSameIn = (output: CheckedOutput | undefined): IsNeedless => {
    return (path, name) => {
      const { file } = full.project.get(path)!.overridden!;
      const target = exportedType(full, file, name);
      return target !== undefined && output !== undefined && target === exportedType(output, file, name);
    };
  };
  const listed: [path: string, name: string][] = [];
  const withoutLists = withoutNames(texts, first, (path, name) => listed.push([path, name]) > 0);
  if (listed.length === 0) return texts;

  const isNeedless = isSameIn(await build(withoutLists));
  const needless = listed.filter((each) => isNeedless(...each));
  if (needless.length === 0) return texts;
  if (needless.length === listed.length) return withoutLists;
  const shortened = withoutNames(texts, first, isNeedless);
  const isKept = isSameIn(await build(shortened));
  return needless.every((each) => isKept(...each)) ? shortened : texts;
}

/** The file and the name of the declaration behind an export. */
function exportedType({ selection }: CheckedOutput, file: string, name: string): string | undefined {
  const exports = selection.files.get(file)?.exports.filter((each) => each.name === name) ?? [];
  const place = (type: TypeNode): string | undefined => {
    if (type.kind !== "declared") return undefined;
    const { home, kind, name, type: body } = type.declaration;
    // Beside an `export =`, the type of another file is passed on by an alias.
    const passedOn = home.file === file && kind === "typedef" && body ? place(bare(body)) : undefined;
    return passedOn ?? `${home.file} ${name}`;
  };
  return exports.map(({ target }) => place(target) ?? "").join() || undefined;
}

/** A file that had only such lists is not written. */
function withoutNames(texts: Texts, { project }: CheckedOutput, isNeedless: IsNeedless): Texts {
  const entries = [...texts].flatMap(([path, text]): [string, string][] => {
    const own = project.get(path)?.text ?? "";
    const shorter = withoutNamesIn(text, own, (name) => isNeedless(path, name));
    return shorter.trim() === own.trim() ? [] : [[path, shorter]];
  });
  return new Map(entries);
}

function withoutNamesIn(text: string, own: string, isNeedless: (name: string) => boolean): string {
  const { statements } = ts.createSourceFile("lists.d.ts", text, ts.ScriptTarget.Latest, true);
  const edited = new MagicString(text);
  const lists = statements.filter((each) => ts.isExportDeclaration(each) || ts.isExportAssignment(each));
  let listsLeft = lists.length;
  for (const statement of lists.filter(ts.isExportDeclaration)) {
    const { exportClause: clause, isTypeOnly, moduleSpecifier } = statement;
    const isAdopted = isTypeOnly && moduleSpecifier && !own.includes(statement.getText());
    if (!isAdopted || !clause || !ts.isNamedExports(clause)) continue;
    const needed = clause.elements.filter(({ name }) => !isNeedless(name.text)).map((each) => each.getText());
    if (needed.length > 0) {
      edited.overwrite(clause.getStart(), clause.end, list(needed));
      continue;
    }
    edited.remove(statement.getStart(), statement.end + 1);
    listsLeft--;
    // Without any list, a declaration file exports its local types too.
    if (listsLeft === 0 && statements.some(lacksExport)) edited.appendLeft(statement.getStart(), "export {};\n");
  }
  return edited.hasChanged() ? `${edited.toString().trimEnd()}\n` : text;
}
