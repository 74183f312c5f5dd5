import { StructureKind } from "ts-morph";
import { type Declaration, isValue } from "../model/declarations.js";
import { GENERATED_MARK } from "../model/mark.js";
import { isBindable } from "../model/names.js";
import type { FilePlan, PublicExport } from "../model/project.js";
import { exportStatements, starStatements } from "./export-statements.js";
import { type Arrangement, FileSpelling } from "./file-spelling.js";
import { Imports } from "./imports.js";
import { type LocalNames, nameDeclarations } from "./local-names.js";
import { Parts } from "./parts.js";
import { Shapes } from "./shapes.js";
import { declarationStatements } from "./statements.js";
import { FileText, type Layout, type Mark, type Statement } from "./text.js";

export interface EmittedFile {
  path: string;
  text: string;
  /** Empty unless tracing was asked for. */
  marks: Mark[];
  /** The other output files that it names. */
  uses: Set<string>;
}

/** One file to write. It need not be any one source's. */
export interface FileContents extends Omit<FilePlan, "source"> {
  output: string;
  isScript: boolean;
  isEsm: boolean;
  umdName?: string;
  /** Given where other files must know the names beforehand. */
  locals?: LocalNames;
}

export function emitFile(
  contents: FileContents,
  arrangement: Arrangement,
  layout: Layout,
  traces: boolean,
): EmittedFile {
  const { output, isScript, declarations, exports, umdName } = contents;
  const shapes = new Shapes(arrangement.isKept);
  const locals = contents.locals ?? nameDeclarations(declarations, exports, shapes, isScript);
  const imports = new Imports(new Set(isScript ? locals.nested : locals.taken));
  const spelling = new FileSpelling(output, arrangement, locals, imports, new FileText(layout, traces), isScript);
  const parts = new Parts(spelling, shapes);

  const body = isScript ? declarations.flatMap((each) => write(parts, each, false)) : moduleStatements(parts, contents);
  if (umdName && isBindable(umdName) && !isScript) body.push(`export as namespace ${umdName};`);
  const { text, marks } = spelling.text.finish([
    GENERATED_MARK,
    ...imports.directives(),
    ...imports.statements(),
    ...body,
  ]);
  return { path: output, text, marks, uses: spelling.uses };
}

function write(parts: Parts, declaration: Declaration, isExported: boolean): Statement[] {
  return declarationStatements(parts, declaration, {
    name: parts.spelling.locals.of.get(declaration)!,
    isExported,
    isTop: true,
  });
}

function moduleStatements(parts: Parts, contents: FileContents): Statement[] {
  const { declarations, assigned, stars } = contents;
  if (assigned && !contents.isEsm) return assignedStatements(parts, contents);
  // TypeScript refuses `export =` in an ES module. A bundler makes such a file's value its default.
  const exports = assigned
    ? [...contents.exports, { name: "default", target: assigned, at: { file: "", offset: 0 } }]
    : contents.exports;
  const isInline = ({ name, target, typeOnly, doc }: PublicExport): boolean =>
    target.kind === "declared" &&
    parts.spelling.locals.of.get(target.declaration) === name &&
    !typeOnly &&
    (!doc || doc === target.declaration.doc || !!target.declaration.anonymous);
  const inline = new Set(
    exports.filter(isInline).map(({ target }) => target.kind === "declared" && target.declaration),
  );
  const lists = [
    ...exportStatements(
      parts,
      exports.filter((each) => !isInline(each)),
      false,
    ),
    ...starStatements(parts, stars),
  ];
  // Without an export list, a declaration file exports all that it declares; and without any export, it is a script.
  const needsList = lists.length === 0 && (declarations.length === 0 || declarations.some((each) => !inline.has(each)));
  return [
    ...declarations.flatMap((each) => write(parts, each, inline.has(each))),
    ...lists,
    ...(needsList ? ["export {};"] : []),
  ];
}

/** `export = X`, with the file's types in a namespace that merges with `X`. */
function assignedStatements(parts: Parts, { declarations, exports, assigned }: FileContents): Statement[] {
  const { spelling } = parts;
  const whole =
    assigned!.kind === "declared" && spelling.locals.of.has(assigned!.declaration) ? assigned!.declaration : undefined;
  const statements = declarations.flatMap((declaration) => {
    if (declaration !== whole) return write(parts, declaration, false);
    const extraHasValue = exports.some(({ target }) => target.kind !== "declared" || isValue(target.declaration));
    const extra = exportStatements(parts, exports, true);
    return declarationStatements(parts, whole, {
      name: spelling.locals.of.get(whole)!,
      isExported: false,
      isTop: true,
      extra,
      extraHasValue,
    });
  });
  return [...statements, { kind: StructureKind.ExportAssignment, expression: spelling.binding(assigned!, true) }];
}
