// Brings every source of a project to the reader of doclets.
import { ts } from "ts-morph";
import { createModule } from "../../model/modules.js";
import type { Project } from "../../model/project.js";
import type { Settings } from "../../model/settings.js";
import { loadProject } from "../../project/load.js";
import { Packages } from "../../project/packages.js";
import { SpecifierResolver } from "../../project/specifiers.js";
import { scanFile } from "../../scan/index.js";
import { parseSource, syntaxErrorsOf, TypeReader } from "../../types/index.js";
import { DocletReader, isJavaScript } from "./reader.js";

/** A hand-written twin stands in for its source's declarations, and not for its doclets. */
class ResolverWithoutTwins extends SpecifierResolver {
  override preferHandwritten(file: string): string {
    return file;
  }
}

/** Scans only to learn what a package's entries import, or to have a syntax error judged and worded. */
export function readSources(settings: Settings, reader: DocletReader): Project {
  const types = new TypeReader();
  return loadProject(settings, new ResolverWithoutTwins(new Packages(), settings.rootDir), (file, written) => {
    if (!isJavaScript(file)) return { text: written, module: createModule(file) };
    const text = reader.textOf(file, written);
    const source = parseSource(file, text, ts.ScriptKind.JSX);
    reader.read(source);
    const needsScan = settings.followImports || syntaxErrorsOf(source).length > 0;
    return { text, module: needsScan ? scanFile(file, text, types) : createModule(file) };
  });
}
