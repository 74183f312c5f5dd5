// What an editor shows for a name, from the language service that ts-morph bundles.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";

// `/*shows: text*/`, `/*hides: text*/` and `/*links: Name*/`, any number of them, before a name.
const CLAIM = /\/\*(shows|hides|links): (.*?)\*\/(?=((?:\/\*.*?\*\/)*))/g;

function languageService(cwd, roots) {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getCurrentDirectory: () => cwd,
    getDefaultLibFileName: () => "lib.d.ts",
    getScriptFileNames: () => roots,
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(readFileSync(path, "utf8")),
    getScriptVersion: () => "0",
  });
}

/** The hover's text with its white space collapsed, and the captions of the links that lead somewhere. */
function hoverAt(service, path, offset) {
  const { documentation = [], tags = [] } = service.getQuickInfoAtPosition(path, offset) ?? {};
  const parts = [...documentation, ...tags.flatMap(({ name, text = [] }) => [{ text: ` @${name} ` }, ...text])];
  const text = parts.map((part) => (part.kind === "linkName" ? `${part.text} ` : part.text)).join("");
  return {
    text: text.replace(/\s+/g, " ").replaceAll(" }", "}"),
    links: parts.filter(({ target }) => target).map((part) => part.text),
  };
}

/** The claims about hovers in `consumers` (path to text) that do not hold, each as a line that starts with its path. */
export function wrongHovers(cwd, consumers) {
  const claims = Object.entries(consumers).flatMap(([path, text]) =>
    [...text.matchAll(CLAIM)].map(({ 0: comment, 1: verb, 2: claimed, 3: others, index }) => {
      return { path, verb, claimed, offset: index + comment.length + others.length };
    }),
  );
  if (claims.length === 0) return [];
  const service = languageService(cwd, [...new Set(claims.map(({ path }) => join(cwd, path)))]);
  return claims.flatMap(({ path, verb, claimed, offset }) => {
    const { text, links } = hoverAt(service, join(cwd, path), offset);
    const holds = verb === "links" ? links.includes(claimed) : text.includes(claimed) === (verb === "shows");
    return holds ? [] : `${path}: expected a hover that ${verb} "${claimed}", got "${text}"`;
  });
}
