// Takes over what the old declarations make global, into the override of the package's entry.
import { ts } from "ts-morph";
import { plainName } from "../syntax/nodes.js";
import { REASONS } from "./findings.js";
import type { Matching } from "./matching.js";
import { commentOf, memberText, typeParametersText } from "./member-text.js";
import type { Members } from "./members.js";
import type { Speller } from "./spelling.js";

export function adoptGlobals(members: Members, names: ts.Identifier[]): void {
  const { matching, types, evidence, findings } = members;
  const { old, now, entry } = matching;
  if (!entry) return;
  const file = types.fileOf(entry);
  const speller = types.speller(file);
  const add = (name: string, spell: () => string): void => file.root.block("global", "", "declare ").add(name, spell);
  const wholes = old.sides.pairs.map((pair) => matching.comparison.offerOf(old.checker, pair.old, pair.subpaths).whole);

  for (const name of names) {
    const symbol = old.checker.getSymbolAtLocation(name)!;
    const node = name.parent;
    const isPackage =
      ts.isNamespaceExportDeclaration(node) || (wholes[0] !== undefined && old.resolve(wholes[0]) === symbol);
    const isInScript = !ts.isExternalModule(name.getSourceFile());
    if (isPackage) {
      if (!entry.module.umdName && entry.module.format !== "script") file.close(`export as namespace ${name.text};`);
    } else if (ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node)) {
      if (!evidence.mentions(now.output.project, name.text, "statics"))
        findings.push({ node: name, name: name.text, reason: REASONS.absent });
      else add(name.text, () => variableText(symbol, node, speller));
    } else if (!old.has(symbol) || (!isInScript && !(symbol.flags & ts.SymbolFlags.Value))) {
      // A script's own types are global only for want of a module. Those that are needed are declared as any other.
      const parts = symbol.declarations!.filter(
        (each) => old.sides.oldFiles.has(each.getSourceFile()) && !isEmpty(each),
      );
      if (parts.length > 0) add(name.text, () => parts.map((each) => additionText(each, speller)).join("\n"));
    }
  }
  for (const { owner, member } of membersLeft(matching)) {
    const block = file.root.block("global", "", "declare ").block("interface", owner.name.text);
    block.typeParameters ||= typeParametersText(owner.typeParameters ?? [], speller);
    block.add(member.getText(), () => commentOf(member) + speller.text(member).replace(/[;,]?$/, ";"));
  }
}

/** Where both sides add to one global interface, such as `Window`: the members that only the old side gives it. */
function membersLeft({ old, now, comparison }: Matching): { owner: ts.InterfaceDeclaration; member: ts.TypeElement }[] {
  const interfacesIn = (files: ts.SourceFile[]): ts.InterfaceDeclaration[] =>
    files
      .flatMap(comparison.globalNamesOf)
      .map(({ parent }) => parent)
      .filter(ts.isInterfaceDeclaration);
  const news = interfacesIn([...now.files.keys()]);
  const isPlatforms = ({ name }: ts.InterfaceDeclaration): boolean =>
    old.checker
      .getSymbolAtLocation(name)!
      .declarations!.map((each) => each.getSourceFile())
      .some((each) => !old.sides.oldFiles.has(each) && !now.files.has(each));
  return interfacesIn([...old.sides.oldFiles]).flatMap((owner) => {
    const namesakes = news.filter(({ name }) => name.text === owner.name.text);
    if (namesakes.length === 0 || !isPlatforms(owner)) return [];
    const known = new Set(namesakes.flatMap(({ members }) => members.map(({ name }) => plainName(name))));
    const lacking = owner.members.filter(({ name }) => plainName(name) !== undefined && !known.has(plainName(name)));
    return lacking.map((member) => ({ owner, member }));
  });
}

function variableText(symbol: ts.Symbol, node: ts.Node, speller: Speller): string {
  if (!ts.isVariableDeclaration(node))
    return memberText(symbol, speller, { as: "statement", name: symbol.name, prefix: "", hasComment: true });
  return `${commentOf(node)}${node.parent.getFirstToken()!.getText()} ${speller.text(node)};`;
}

/** What is added to a type of the platform's, such as `Window`, or declared global on purpose. */
function additionText(node: ts.Node, speller: Speller): string {
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return commentOf(node) + speller.text(node, modifiers?.at(-1)?.end).trimStart();
}

/** `interface HTMLElement {}` only lets the old file compile without that library. */
function isEmpty(node: ts.Node): boolean {
  if (ts.isModuleDeclaration(node))
    return !node.body || !ts.isModuleBlock(node.body) || node.body.statements.every(isEmpty);
  if (ts.isInterfaceDeclaration(node)) return node.members.length === 0 && !node.heritageClauses;
  return false;
}
