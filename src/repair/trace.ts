// Traces the compiler's errors back to the model, by the position table and the tree of the emitted file.
import { ts } from "ts-morph";
import type { CompilerError } from "../compiler/index.js";
import { type Mark, MarkTable, type Output } from "../emit/index.js";
import { bare } from "../model/build-types.js";
import type { Project, Selection } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { Member, TypeNode } from "../model/types.js";
import type { Fault, Traced } from "./faults.js";
import { covers, importedNames, nodesAt, parseDeclarations } from "./tree.js";

export function traceAll(errors: CompilerError[], output: Output, selection: Selection, project: Project): Traced[] {
  const byPath = new Map(output.files(selection).map(({ path }): [string, CompilerError[]] => [path, []]));
  for (const error of errors) byPath.get(error.path)?.push(error);
  return [...byPath].flatMap(([path, own]): Traced[] => {
    if (own.length === 0) return [];
    const { marks, text, source } = output.traced(path, selection);
    const table = new MarkTable(marks, text);
    const tree = parseDeclarations(text);
    return own
      .toSorted((a, b) => a.start - b.start || a.code - b.code)
      .map((error): Traced => {
        const copied = table.copiedFrom(error.start);
        if (copied) {
          const fault = { ...error, start: copied.offset, types: [] };
          return { source: project.get(copied.file)!, fault, isCopied: true };
        }
        const fault = trace(error, table, tree);
        const file = fault.declaration?.home.file ?? fault.exported?.at.file;
        return { source: project.get(file ?? "") ?? source, fault, isCopied: false };
      });
  });
}

function trace(error: CompilerError, table: MarkTable, tree: ts.SourceFile): Fault {
  const statement = nodesAt(tree, error.start).at(-1);
  const allMarks = (): Mark[] => table.marks.filter((mark) => !("member" in mark));
  if (statement && (ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement)))
    return { ...error, types: [], users: usersOf(error, statement, allMarks(), tree) };
  const near = traceAmong(table.near(error), error, tree);
  // In an interface, the nearest name above may be only a member's.
  const fault = near.declaration || near.exported ? near : traceAmong(allMarks(), error, tree);
  const { supertypeEnd } = error.facts;
  const supertype = supertypeEnd && table.marks.find((mark) => mark.end === supertypeEnd);
  return { ...fault, supertype: typeOf(supertype || undefined), member: memberAt(fault, table.marks) };
}

function traceAmong(marks: Mark[], error: CompilerError, tree: ts.SourceFile): Fault {
  const { text } = tree;
  const nodes = nodesAt(tree, error.start);
  const around = marks.filter((mark) => covers(mark, error)).reverse();
  const printed = around.flatMap((mark) => typeOf(mark) ?? []);
  const lineStart = text.lastIndexOf("\n", error.start) + 1;
  const lineEnd = text.indexOf("\n", error.start);
  const isInsideStatement = printed.length > 0 || text[lineStart] === " ";
  // Only names are marked, so a declaration is the one named on the error's line, or else the last one named above it.
  const names = marks.filter((mark) => !("type" in mark));
  const named =
    around.find((mark) => !("type" in mark)) ??
    names.findLast(({ start }) => lineStart <= start && start <= error.start) ??
    names.find(({ start }) => lineStart <= start && start < lineEnd) ??
    (isInsideStatement ? names.findLast(({ start }) => start <= error.start) : undefined);
  const declaration = named && "declaration" in named ? named.declaration : undefined;
  // A typedef that is written as an interface has marks on its members' types, but none on its body.
  const body = declaration?.kind === "typedef" && !around.includes(named!) ? declaration.type : undefined;
  const isInInterface = nodes.some((node) => ts.isInterfaceDeclaration(node) && node.members.pos <= error.start);
  const hasUnmarkedBody = isInInterface && body && bare(body).kind === "object";
  const types = inTheModel(hasUnmarkedBody ? [...printed, bare(body), body] : printed);
  const annotationStart = annotationAt(error, nodes, tree)?.getStart(tree);
  return {
    ...error,
    types,
    word: text.slice(error.start, error.end),
    statement: unmarkedStatement(nodes.at(-1)),
    slot: types.find((type) => type.kind === "slot"),
    annotation: typeOf(marks.find((mark) => "type" in mark && mark.start === annotationStart)),
    declaration,
    exported: named && "export" in named ? named.export : undefined,
  };
}

const typeOf = (mark: Mark | undefined): TypeNode | undefined => (mark && "type" in mark ? mark.type : undefined);

/** The printer makes nodes of its own around slots, and copies a supertype. Changing those would change nothing. */
function inTheModel(printed: TypeNode[]): TypeNode[] {
  return printed.slice(0, printed.findLastIndex(({ kind }) => kind === "slot") + 1).map((type, index) => {
    const holder = printed[index + 1];
    return holder?.kind === "slot" && type.kind === bare(holder).kind ? bare(holder) : type;
  });
}

/** The type of the `name: Type` that an error covers, or at whose name it ends. */
function annotationAt(error: Range, nodes: ts.Node[], tree: ts.SourceFile): ts.TypeNode | undefined {
  const holder = nodes.find(isAnnotatable);
  if (!holder?.type) return undefined;
  const isWhole = error.start === holder.getStart(tree) && holder.type.end <= error.end;
  return isWhole || error.end === holder.name.end ? holder.type : undefined;
}

const isAnnotatable = (node: ts.Node): node is ts.Node & { name: ts.Node; type?: ts.TypeNode } =>
  [
    ts.isParameter,
    ts.isPropertySignature,
    ts.isPropertyDeclaration,
    ts.isVariableDeclaration,
    ts.isNamedTupleMember,
  ].some((is) => is(node));

/** The member of the innermost object type whose name the error points at. */
function memberAt(fault: Fault, marks: Mark[]): Member | undefined {
  const object = fault.types.find(({ kind }) => kind !== "slot");
  if (object?.kind !== "object") return undefined;
  const name = marks.find((mark) => covers(mark, fault) && !("type" in mark));
  if (name && "member" in name) return name.member;
  return name && "declaration" in name ? object.members.find(({ source }) => source === name.declaration) : undefined;
}

function unmarkedStatement(statement: ts.Node | undefined): Fault["statement"] {
  if (statement && ts.isNamespaceExportDeclaration(statement)) return { kind: "umd" };
  if (!statement || !ts.isExportDeclaration(statement) || statement.exportClause) return undefined;
  return { kind: "star", specifier: (statement.moduleSpecifier as ts.StringLiteral).text };
}

/** An error in an import lies with each type that uses a name it points at, or any of its names if it points at none. */
function usersOf(
  error: CompilerError,
  statement: ts.ImportDeclaration | ts.ImportEqualsDeclaration,
  marks: Mark[],
  tree: ts.SourceFile,
): Fault[] {
  const [blamed, ...holders] = nodesAt(tree, error.start);
  const all = importedNames(statement);
  const own = holders.find(ts.isImportSpecifier)?.name ?? all.find((name) => name === blamed);
  const locals = new Set((own ? [own] : all).map(({ text }) => text));
  const uses = new Set<number>();
  const visit = (node: ts.Node, queryStart?: number): void => {
    if (ts.isIdentifier(node) && locals.has(node.text)) uses.add(queryStart ?? node.getStart(tree));
    else if (ts.isQualifiedName(node)) visit(node.left, queryStart);
    else ts.forEachChild(node, (child) => visit(child, isQueried(child, node) ? node.getStart(tree) : undefined));
  };
  visit(tree);
  return marks
    .filter((mark) => "type" in mark && "args" in mark.type && uses.has(mark.start))
    .map(({ start, end }) => traceAmong(marks, { ...error, start, end }, tree));
}

const isQueried = (name: ts.Node, parent: ts.Node): boolean => ts.isTypeQueryNode(parent) && parent.exprName === name;
