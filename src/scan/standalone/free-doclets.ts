// Doclets that no top-level code claimed: types, imports, events, and members that the author vouches for.
import { ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import { type Doclet, findTag, hoverOf, type Tag } from "../../doclet/index.js";
import { keyword, pathOf, writtenSlot } from "../../model/build-types.js";
import { createDeclaration } from "../../model/declarations.js";
import type { Signature } from "../../model/types.js";
import { parseStatement } from "../../types/index.js";
import type { Comment } from "../../syntax/comments.js";
import { longnameOf } from "../tags/describe.js";
import { importBindings } from "../../syntax/imports.js";
import type { FileScan } from "../state/file-scan.js";
import { isEventDoclet, isPage } from "../tags/own-doclets.js";
import { objectOf, tagTrees, withShape } from "../tags/shapes.js";
import { signatureFromTags } from "../tags/signatures.js";
import { dottedNames, plainName } from "../../syntax/nodes.js";
import { slotOf } from "../tags/tag-types.js";
import { readTypedef } from "../tags/typedefs.js";
import { captureTypeParameters, placeLocalType } from "./local-types.js";
import { enclosingClass, prototypeOwnerOf, readLends, readVirtualDoclet } from "./virtual.js";

/** Comments without one of these declare nothing by themselves, and need not be parsed for it. */
const DECLARING_TAG =
  /@(typedef|callback|import|module|exports|event|lends|name|alias|member|method|func|var|const|class|interface|record|namespace|mixin|enum|global|external|host)/i;

export function readFreeDoclets(scan: FileScan, when: "before classes" | "after classes"): void {
  const { text } = scan.source;
  for (const comment of scan.comments) {
    const written = text.slice(comment.start, comment.end);
    const mayDeclare =
      when === "before classes"
        ? /@lends/i.test(written)
        : DECLARING_TAG.test(written) || prototypeOwnerOf(comment.host);
    if (!scan.hooks?.doclets && !mayDeclare) continue;
    for (const doclet of scan.docletsIn(comment)) {
      if (when === "before classes") readLends(scan, comment, doclet);
      else readDoclet(scan, comment, doclet);
    }
  }
  captureTypeParameters(scan);
}

function readDoclet(scan: FileScan, comment: Comment, doclet: Doclet): void {
  for (const tag of doclet.tags) {
    if (tag.name === "import") readImportTag(scan, tag);
    else if ((tag.name === "module" || tag.name === "exports") && tag.subject && !findTag(doclet, "ngdoc")) {
      scan.module.names.push(tag.subject.replace(/^module:/, "").replaceAll('"', ""));
    }
  }
  if (scan.claimed.has(doclet) || isPage(doclet) || findTag(doclet, "external")) return;
  if (findTag(doclet, "typedef", "callback")) readFreeTypedef(scan, comment, doclet);
  else if (isEventDoclet(doclet)) readEvent(scan, comment, doclet);
  else readVirtualDoclet(scan, comment, doclet);
}

function readFreeTypedef(scan: FileScan, comment: Comment, doclet: Doclet): void {
  const { host } = comment;
  const names = host && ts.isExpressionStatement(host) ? dottedNames(host.expression) : undefined;
  const declaration = readTypedef(scan, doclet, names && pathOf(...names));
  if (declaration) placeLocalType(scan, comment, declaration);
}

function readImportTag(scan: FileScan, tag: Tag): void {
  const clause = importClauseOf(tag.text);
  const statement = clause === undefined ? undefined : parseStatement(`import ${clause}`);
  if (!statement || !ts.isImportDeclaration(statement)) {
    scan.module.problems.push(problem("unreadable-import", scan.at(tag.offset)));
    return;
  }
  scan.module.isChecked = true;
  const isAsEsm = statement.attributes?.elements.some(
    ({ name, value }) => name.text === "resolution-mode" && plainName(value) === "import",
  );
  if (isAsEsm) scan.module.importedAsEsm.push(plainName(statement.moduleSpecifier)!);
  for (const { name, target } of importBindings(statement)) {
    scan.module.dependencies.push(target.from!.specifier);
    scan.module.declarations.push(
      createDeclaration("alias", name.text, scan.at(tag.offset), { target, comment: { virtual: true } }),
    );
  }
}

/** The text up to the end of `from "specifier"`, or of its attributes. Prose may follow that. */
function importClauseOf(text: string): string | undefined {
  const { EndOfFileToken, FromKeyword, OpenBraceToken, StringLiteral, WithKeyword } = ts.SyntaxKind;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  for (let kind = scanner.scan(); kind !== EndOfFileToken;) {
    const followsFrom = kind === FromKeyword;
    kind = scanner.scan();
    if (!followsFrom || kind !== StringLiteral) continue;
    const end = scanner.getTokenEnd();
    const hasAttributes = scanner.scan() === WithKeyword && scanner.scan() === OpenBraceToken;
    return text.slice(0, hasAttributes ? text.indexOf("}", end) + 1 || end : end);
  }
  return undefined;
}

function readEvent(scan: FileScan, comment: Comment, doclet: Doclet): void {
  const path = longnameOf(doclet, undefined);
  const name = path?.steps.at(-1)?.name;
  if (!path || !name) return;
  const owner =
    path.steps.length > 1 || path.module !== undefined
      ? { ...path, steps: path.steps.slice(0, -1) }
      : enclosingClass(comment);
  if (owner)
    scan.module.events.push({ owner, event: { name, listener: listenerOf(scan, doclet), doc: hoverOf(doclet) } });
}

/** `@param` tags give a listener its arguments; `@type` and `@property` its one argument. */
function listenerOf(scan: FileScan, doclet: Doclet): Signature {
  const signature = { ...signatureFromTags(scan, doclet), returns: keyword("void"), doc: undefined };
  const tag = findTag(doclet, "type") ?? findTag(doclet, "event");
  const written = slotOf(scan, tag);
  const properties = doclet.tags.filter(({ name }) => name === "property");
  if (signature.parameters.length || (!written && !properties.length)) return signature;
  const shaped = properties.length
    ? withShape(written?.type, objectOf(scan, tagTrees(scan, properties)))
    : written!.type;
  const type = written ? { ...written, type: shaped } : writtenSlot(scan.at(doclet.start), shaped);
  return { ...signature, parameters: [{ name: "event", type }] };
}
