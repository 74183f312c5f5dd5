// An `.override.d.ts` file, read into the model like a source. So bundles, maps and repair treat it like the rest.
import { ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import { createDeclaration } from "../../model/declarations.js";
import { createModule, type Module } from "../../model/modules.js";
import { importBindings } from "../../syntax/imports.js";
import { hasModifier, plainName } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { parseSource, syntaxErrorsOf } from "../../types/index.js";
import { OverrideReader } from "./reader.js";

const { SyntaxKind: Kind } = ts;

export function scanOverrides(file: string, text: string): Module {
  const module: Module = { ...createModule(file), format: "esm", isChecked: true, overrides: [] };
  const source = parseSource(file, text, ts.ScriptKind.TS);
  const [fault] = syntaxErrorsOf(source);
  if (fault) {
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, " ");
    return { ...module, problems: [problem("syntax-error", { file, offset: fault.start }, cause)] };
  }

  for (const statement of source.statements.filter(ts.isImportDeclaration))
    for (const { name, target } of importBindings(statement))
      module.declarations.push({
        ...createDeclaration("alias", name.text, { file, offset: name.getStart(source) }),
        target,
        virtual: true,
      });
  walk(source, true, (node) => {
    const specifier = ts.isImportDeclaration(node)
      ? node.moduleSpecifier
      : ts.isImportTypeNode(node) && (node.argument as ts.LiteralTypeNode).literal;
    if (specifier && ts.isStringLiteral(specifier)) module.dependencies.push(specifier.text);
    return true;
  });

  const isWhole = (name: string): boolean =>
    source.statements.some((each) =>
      ts.isExportAssignment(each)
        ? plainName(each.expression) === name
        : hasModifier(each, Kind.DefaultKeyword) &&
          (plainName((each as ts.DeclarationStatement).name) ?? "default") === name,
    );
  const declarations = new OverrideReader(source, module.problems).statements(source.statements);
  module.overrides = declarations.map((declaration) => ({ declaration, isWhole: isWhole(declaration.name) }));
  return module;
}
