import { ts } from "ts-morph";
import { problem } from "../diagnostics/catalogue.js";
import type { Declaration } from "../model/declarations.js";
import { LIMITS } from "../model/limits.js";
import { createModule, type Module } from "../model/modules.js";
import { workingOn } from "../model/source.js";
import type { Scan } from "../project/load.js";
import { isOverrideFile } from "../project/paths.js";
import { parseSource, syntaxErrorsOf, TypeReader } from "../types/index.js";
import { adoptObjectMakers, finishClasses } from "./evaluate/constructors.js";
import { settleExports } from "./evaluate/exports.js";
import { readFactories } from "./evaluate/factories.js";
import { readHelpers } from "./evaluate/helper-calls.js";
import { readInnerClasses } from "./evaluate/inner-classes.js";
import { addMembersByName } from "./evaluate/installers.js";
import { addLateMembers } from "./evaluate/late-members.js";
import { addMembersOfExports } from "./evaluate/mutations.js";
import { fillPlaceholders } from "./evaluate/placeholders.js";
import { widenReassigned } from "./evaluate/reassigned.js";
import { openRegistries } from "./evaluate/registries.js";
import { scanOverrides } from "./overrides/index.js";
import { readYuidocClasses, readYuidocProperties } from "./standalone/yuidoc.js";
import { FileScan } from "./state/file-scan.js";
import { readFreeDoclets } from "./standalone/free-doclets.js";
import { finishOutline } from "./inference/outline.js";
import { scanHandwritten } from "./handwritten.js";
import type { ScanHooks } from "./state/hooks.js";
import { settleStubs, visitBody } from "./evaluate/statements.js";
import { placeOf } from "./state/binding-places.js";
import { addSpecifiers, asksForChecker, isWrittenForChecker } from "./specifiers.js";

export type { ScanHooks };
export { type Annotation, readAnnotation } from "./tags/annotations.js";
export { type CodeBelow, namingTag, ownDoclets } from "./tags/own-doclets.js";
export { typeTag } from "./tags/tag-types.js";

/** Errors of TypeScript's parser that are legal in sloppy-mode JavaScript: old octal numbers and escapes. */
const LEGAL_IN_JAVASCRIPT = new Set([1121, 1487, 1488, 1489]);

/** A scanner for the files of one build, which share the types that it has read. */
export function createScanner(hooks?: ScanHooks): Scan {
  const types = new TypeReader();
  return (file, written) => {
    const text = hooks?.source?.(file, written) ?? written;
    return { text, module: workingOn(file, () => scanFile(file, text, types, hooks)) };
  };
}

/** One file's model. It depends on that file's text alone. */
export function scanFile(file: string, text: string, types: TypeReader, hooks?: ScanHooks): Module {
  if (isOverrideFile(file)) return scanOverrides(file, text);
  if (/\.[cm]?tsx?$/.test(file)) return scanHandwritten(file, text);
  const source = parseSource(file, text, ts.ScriptKind.JSX);
  const fault = syntaxErrorsOf(source).find(({ code }) => !LEGAL_IN_JAVASCRIPT.has(code));
  if (fault) {
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, " ");
    return { ...createModule(file), problems: [problem("syntax-error", { file, offset: fault.start }, cause)] };
  }

  const scan = new FileScan(file, source, types, hooks);
  scan.module.hasCheckComment = asksForChecker(source);
  scan.module.isChecked = isWrittenForChecker(scan);
  readTopLevelCode(scan);
  const tooDeep = tooDeepMember([
    ...scan.module.declarations,
    scan.firstExports,
    scan.globals,
    ...scan.standIns.values(),
  ]);
  if (tooDeep) return { ...createModule(file), problems: [problem("code-too-deep", tooDeep.at, LIMITS.codeNesting)] };

  adoptObjectMakers(scan);
  readFactories(scan);
  readInnerClasses(scan);
  readFreeDoclets(scan, "before classes");
  finishClasses(scan);
  addMembersOfExports(scan);
  readYuidocClasses(scan);
  readFreeDoclets(scan, "after classes");
  finishClasses(scan);
  readYuidocProperties(scan);
  widenReassigned(scan);
  fillPlaceholders(scan);
  settleStubs(scan);
  readHelpers(scan);
  addMembersByName(scan);
  openRegistries(scan);
  addLateMembers(scan);
  addSpecifiers(scan);
  finishOutline(scan);
  settleExports(scan);
  return scan.module;
}

function readTopLevelCode(scan: FileScan): void {
  const { places, loaders } = scan;
  scan.usesCommonJs = loaders.exportsThroughThis;
  places.declare(places.file.lookUp("this"), placeOf(loaders.exportsThroughThis ? scan.exports : scan.globals));
  visitBody(scan, scan.source.statements);
  const { afterBody = [] } = scan;
  scan.afterBody = undefined;
  for (const finish of afterBody) finish();
}

/** Code may nest members without nesting itself: `const b = a.x = {}; const c = b.x = {}`. */
function tooDeepMember(roots: Declaration[]): Declaration | undefined {
  let level = roots;
  for (let depth = 0; depth < LIMITS.codeNesting && level.length > 0; depth++)
    level = [...new Set(level.flatMap(({ statics, instance }) => [...statics, ...instance]))];
  return level[0];
}
