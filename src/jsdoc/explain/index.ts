// The doclets of a project, as `jsdoc -X` gives them.
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import type { Diagnostic } from "../../model/result.js";
import { Locator } from "../../diagnostics/locate.js";
import { undecodableProblems } from "../../project/undecodable.js";
import { readSources } from "../plugins/read-sources.js";
import { choiceOf } from "../select/choice.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { withInherited } from "./inherited.js";
import { plainCopy } from "../doclets/plain-copy.js";
import { Plugins } from "../plugins/plugins.js";
import { DocletReader } from "../plugins/reader.js";

export interface Explanation {
  doclets: ExplainedDoclet[];
  diagnostics: Diagnostic[];
}

export async function explainWith(settings: Settings): Promise<Explanation> {
  const isChosen = choiceOf(settings);
  const plugins = await Plugins.load(settings);
  const reader = new DocletReader(settings, plugins);
  reader.readEarly(() => readSources({ ...settings, outFile: undefined }, reader));
  const project = readSources({ ...settings, outFile: undefined }, reader);
  const sources = [...project.values()].filter(({ isInput }) => isInput);
  const problems = sources.flatMap(({ module }) => module.problems.filter(({ severity }) => severity === "error"));
  const placed = sources.flatMap(({ file, text }) => reader.docletsOf(file, text));

  // A copy has its original's place, and so its tags.
  const placeOf = ({ meta }: ExplainedDoclet): string => `${meta.path}/${meta.filename}:${meta.range}`;
  const titles = new Map(placed.map((each) => [placeOf(each.doclet), each.titles]));
  const doclets = withInherited(
    placed.filter(({ isDropped }) => !isDropped).map(({ doclet }) => plainCopy(doclet)),
  ).filter(
    (doclet) => !doclet.undocumented && (isChosen?.({ doclet, titles: titles.get(placeOf(doclet)) ?? [] }) ?? true),
  );
  // An empty list is a true answer to a query, and replaces no file.
  if (isChosen && doclets.length === 0)
    problems.push({ ...problem("nothing-selected", undefined), severity: "warning" });
  const shown = [...plugins.problems, ...problems].filter(
    ({ code, severity }) => severity === "error" || !settings.ignore.includes(code),
  );
  const locator = new Locator(settings.cwd, (file) => project.get(file)!.text);
  const diagnostics = locator.diagnostics(shown);
  // The doclets hold whole comments, and so all their bytes.
  const files = sources.some(({ hasBadBytes }) => hasBadBytes) ? [{ path: "", text: JSON.stringify(doclets) }] : [];
  const undecodable = undecodableProblems(project, { files, diagnostics }, settings);
  return undecodable.length ? { doclets: [], diagnostics: locator.diagnostics(undecodable) } : { doclets, diagnostics };
}

/** For the API, which has nowhere to put diagnostics: it rejects on an error, as on a warning under `strict`. */
export async function docletsOf(settings: Settings): Promise<ExplainedDoclet[]> {
  const { doclets, diagnostics } = await explainWith(settings);
  const fault = diagnostics.find(({ severity }) => severity === "error" || (settings.strict && severity === "warning"));
  if (!fault) return doclets;
  const place = fault.file ? `${fault.file}:${fault.line}:${fault.column}: ` : "";
  throw Object.assign(new Error(place + fault.message), { diagnostics });
}
