// A twin takes the place of its script's declarations whole, so the author must hear when it may be the wrong one.
import { posix } from "node:path";
import { problem } from "../diagnostics/catalogue.js";
import { type Declaration, isDeclaration, isValue } from "../model/declarations.js";
import type { Module } from "../model/modules.js";
import type { Problem } from "../model/source.js";
import type { SpecifierResolver } from "./specifiers.js";
import { isLikeOldOutput, type OutputSign, scriptBeside } from "./twins.js";

const WORDS: Record<OutputSign, [cause: string, cure: string]> = {
  map: ["it ends with the address of a declaration map", "remove that line"],
  ignored: ["git ignores it", "take it off git's ignore list"],
  moved: ["it was generated from another file", "remove its first line"],
};

/** `file` is whichever of the two was loaded. */
export function twinProblems(
  file: string,
  module: Module,
  resolver: SpecifierResolver,
  read: (script: string) => Module,
): Problem[] {
  const at = { file, offset: 0 };
  const old = resolver.twins.oldOutputFor(file);
  if (old) return [problem("old-declarations", at, posix.basename(old.file), ...WORDS[old.sign])];
  const script = scriptBeside(file);
  if (!script) return [];

  const name = posix.basename(script);
  const { lacking, surplus } = differences(module, () => read(script));
  const tsconfig = configThatWritesBeside(script, resolver);
  const problems: Problem[] = [];
  if (lacking.length > 0) problems.push(problem("undeclared-exports", at, name, lacking.join(", ")));
  if (surplus.length > 0) problems.push(problem("surplus-exports", at, name, surplus.join(", ")));
  if (tsconfig) problems.push(problem("doubtful-twin", at, name, posix.basename(tsconfig)));
  else if (isLikeOldOutput(file, script)) problems.push(problem("doubtful-twin", at, name));
  return problems;
}

function differences(declared: Module, read: () => Module): { lacking: string[]; surplus: string[] } {
  const none = { lacking: [], surplus: [] };
  if (declared.stars.length > 0 || declared.assigned || declared.format === "script") return none;
  const script = read();
  if (script.format === "script") return none;
  const valuesMissingFrom = (other: Module, { exports }: Module): Module["exports"] =>
    exports.filter(
      ({ name, declaration }) => isValue(declaration) && !other.exports.some((each) => each.name === name),
    );
  const lacking = valuesMissingFrom(declared, script).filter(({ declaration }) => isPublic(declaration));
  // Only an ES module's exports can all be read from its text.
  const isKnown = script.format === "esm" && script.stars.length === 0;
  const surplus = isKnown ? valuesMissingFrom(script, declared).filter(({ declaration }) => !declaration.target) : [];
  return { lacking: lacking.map(({ name }) => name), surplus: surplus.map(({ name }) => name) };
}

function isPublic({ privacy, target }: Declaration): boolean {
  if (privacy.access || privacy.ignored || privacy.internal) return false;
  return !target || !isDeclaration(target) || isPublic(target);
}

function configThatWritesBeside(script: string, resolver: SpecifierResolver): string | undefined {
  const tsconfig = resolver.configOf(posix.dirname(script));
  const options = tsconfig?.options ?? {};
  const declaresScripts = (options.declaration ?? options.composite) && (options.allowJs ?? options.checkJs);
  const writesElsewhere = options.noEmit || options.outDir || options.declarationDir || options.outFile;
  return declaresScripts && !writesElsewhere ? tsconfig!.path : undefined;
}
