// What JSDoc adds to a doclet from the code under it.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
import { hasModifier, plainName } from "../../syntax/nodes.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { type CodeSymbol, functionOf, literalOf } from "./symbols.js";
import { typeFields } from "./type-names.js";

export function addCodeFacts(
  doclet: ExplainedDoclet,
  symbol: CodeSymbol,
  commentsOn: (parameter: ts.Node) => Doclet[],
): void {
  if (symbol.key && ts.isPrivateIdentifier(symbol.key)) doclet.access = "private";
  const code = functionOf(symbol);
  if (!code) return;
  if (hasModifier(code, ts.SyntaxKind.AsyncKeyword)) doclet.async = true;
  if ((code as ts.FunctionDeclaration).asteriskToken) doclet.generator = true;
  const params = (doclet.params ??= []);
  for (const [index, parameter] of code.parameters.entries()) {
    const name = plainName(parameter.name);
    const type = findTag(commentsOn(parameter).at(-1), "type")?.type;
    if (!type || !name || params.some((each) => each.name === name)) continue;
    const later = code.parameters.slice(index).map((each) => plainName(each.name));
    const place = params.findIndex((each) => later.includes(each.name));
    params.splice(place < 0 ? params.length : place, 0, { ...typeFields(type.text), name });
  }
  for (const [index, param] of params.entries()) {
    param.name ??= plainName(code.parameters[index]?.name) ?? "";
    const inCode = code.parameters.find(({ name }) => plainName(name) === param.name);
    if (inCode?.dotDotDotToken) param.variable = true;
    const fallback = inCode?.initializer && literalOf(inCode.initializer);
    if (fallback && fallback.value !== "" && param.defaultvalue === undefined) param.defaultvalue = fallback.value;
  }
}

/** An enum's members are documented by the enum, and are its `properties` too. */
export function addEnumMember(holder: ExplainedDoclet, member: ExplainedDoclet): void {
  delete member.undocumented;
  if (holder.type) member.type ??= { names: [...holder.type.names] };
  member.defaultvalue = member.meta.code.value;
  (holder.properties ??= []).push(member);
}
