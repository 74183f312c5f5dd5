// Prints the structures of a draft. Nobody reads one, and ts-morph takes several times as long to lay it out.
import { type StatementStructures, StructureKind } from "ts-morph";
import type { StructurePrinter, Statement } from "../emit/index.js";

/** The parts that our structures have, of members and of statements alike. */
interface Part {
  name?: string;
  scope?: string;
  isStatic?: boolean;
  isReadonly?: boolean;
  hasQuestionToken?: boolean;
  typeParameters?: unknown[];
  parameters?: Part[];
  type?: unknown;
  returnType?: unknown;
}

export const DRAFT_PRINTER: StructurePrinter = { print: (statements) => `${block(statements)}\n` };

const block = (statements: Statement[]): string =>
  statements.map((each) => (typeof each === "string" ? each : statement(each))).join("\n");

function statement(structure: StatementStructures): string {
  const isExported = "isExported" in structure && structure.isExported;
  const isDeclared = "hasDeclareKeyword" in structure && structure.hasDeclareKeyword;
  return `${isExported ? "export " : ""}${isDeclared ? "declare " : ""}${withoutModifiers(structure)}`;
}

function withoutModifiers(it: StatementStructures): string {
  switch (it.kind) {
    case StructureKind.Class: {
      const heritage = clause("extends", it.extends && [it.extends]) + clause("implements", it.implements);
      return `${it.isAbstract ? "abstract " : ""}class ${it.name}${generics(it)}${heritage} ${body([
        ...(it.properties ?? []).map(property),
        ...(it.ctors ?? []).map((each) => method({ ...each, name: "constructor" })),
        ...(it.getAccessors ?? []).map((each) => method(each, "get ")),
        ...(it.setAccessors ?? []).map((each) => method(each, "set ")),
        ...(it.methods ?? []).map((each) => method(each)),
      ])}`;
    }
    case StructureKind.Interface:
      return `interface ${it.name}${generics(it)}${clause("extends", it.extends)} ${body([
        ...(it.callSignatures ?? []).map((each) => method(each)),
        ...(it.constructSignatures ?? []).map((each) => method(each, "new ")),
        ...(it.indexSignatures ?? []).map((each) =>
          property({ isReadonly: each.isReadonly, name: `[${each.keyName}: ${each.keyType}]`, type: each.returnType }),
        ),
        ...(it.properties ?? []).map(property),
        ...(it.methods ?? []).map((each) => method(each)),
      ])}`;
    case StructureKind.Function:
      return `function ${method(it)};`;
    case StructureKind.VariableStatement:
      return `${it.declarationKind} ${it.declarations.map(property)};`;
    case StructureKind.TypeAlias:
      return `type ${it.name}${generics(it)} = ${it.type};`;
    case StructureKind.Enum:
      return `enum ${it.name} { ${it.members!.map(({ name, initializer }) => (initializer ? `${name} = ${initializer}` : name))} }`;
    case StructureKind.Module:
      return `namespace ${it.name} {\n${block(it.statements as Statement[])}\n}`;
    case StructureKind.ImportDeclaration: {
      const names = [
        it.defaultImport,
        it.namespaceImport && `* as ${it.namespaceImport}`,
        it.namedImports && `{ ${it.namedImports} }`,
      ];
      const bound = names.filter(Boolean).join();
      return `import ${bound && `${bound} from `}"${it.moduleSpecifier}";`;
    }
    case StructureKind.ExportDeclaration: {
      const names = it.namedExports
        ? `{ ${it.namedExports} }`
        : it.namespaceExport
          ? `* as ${it.namespaceExport}`
          : "*";
      return `export ${it.isTypeOnly ? "type " : ""}${names}${it.moduleSpecifier ? ` from "${it.moduleSpecifier}"` : ""};`;
    }
    case StructureKind.ExportAssignment:
      return `export ${it.isExportEquals === false ? "default" : "="} ${it.expression};`;
  }
}

const body = (members: string[]): string => `{ ${members.join("; ")} }`;

const clause = (keyword: string, types: unknown): string =>
  Array.isArray(types) && types.length ? ` ${keyword} ${types}` : "";

const generics = ({ typeParameters }: Part): string => (typeParameters?.length ? `<${typeParameters}>` : "");

function head({ scope, isStatic, isReadonly, name = "", hasQuestionToken }: Part, keyword = ""): string {
  const modifiers = `${scope ? `${scope} ` : ""}${isStatic ? "static " : ""}${isReadonly ? "readonly " : ""}`;
  return `${modifiers}${keyword}${name}${hasQuestionToken ? "?" : ""}`;
}

const property = (part: Part): string => (part.type ? `${head(part)}: ${part.type}` : head(part));

function method(part: Part, keyword = ""): string {
  const call = `${head(part, keyword)}${generics(part)}(${part.parameters?.map(property) ?? ""})`;
  return part.returnType ? `${call}: ${part.returnType}` : call;
}
