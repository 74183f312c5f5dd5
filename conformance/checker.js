// TypeScript 6, as the judge of any generator's declarations.
import { dirname, join } from "node:path";
import { ts } from "ts-morph";
import { nativeCompiler } from "./tools.js";

export function programOf(cwd, rootNames, compilerOptions) {
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, cwd);
  // The TypeScript in ts-morph has no lib files on disk, so those of TypeScript 7 serve.
  const libraries = dirname(nativeCompiler());
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => cwd };
  host.getDefaultLibLocation = () => libraries;
  host.getDefaultLibFileName = () => join(libraries, ts.getDefaultLibFileName(options));
  return ts.createProgram({ rootNames, options, host });
}
