// The extension of a run that has plugins, tags of its own, a selection or a JSDoc config.
import type { Settings } from "../model/settings.js";
import { problem } from "../diagnostics/catalogue.js";
import type { Linked } from "../link/index.js";
import type { Declaration } from "../model/declarations.js";
import type { Project } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { ScanHooks } from "../scan/index.js";
import { readSources } from "./plugins/read-sources.js";
import { choiceOf } from "./select/choice.js";
import type { JsdocOpts } from "./config/conf-file.js";
import { DocletIndex } from "./select/doclet-index.js";
import { exportDocumented, leftOutProblems, makeModulesOfScripts, scriptProblems } from "./select/documented.js";
import type { Extension } from "./index.js";
import { declareNewNames, applyMoves } from "./select/moves.js";
import { accessFilter, keepChosen, leaveOut } from "./select/narrow.js";
import { Plugins } from "./plugins/plugins.js";
import { DocletReader, type FileReading, isJavaScript } from "./plugins/reader.js";

export async function createExtension(settings: Settings): Promise<Extension> {
  const isChosen = choiceOf(settings);
  const plugins = await Plugins.load(settings);
  const reader = new DocletReader(settings, plugins);
  reader.readEarly(() => readSources(settings, reader));
  const problems: Problem[] = plugins.problems;
  const opts = (settings.jsdocConfig?.opts ?? {}) as JsdocOpts;
  const isBundled = settings.outFile !== undefined;
  const changesScan = !plugins.isEmpty || Object.keys(settings.tags).length > 0;

  function widenExports(project: Project): void {
    const index = new DocletIndex(project, reader);
    const isMoved = ({ at }: Declaration): boolean => {
      const placed = plugins.isEmpty ? undefined : index.at(at);
      return placed?.former !== undefined && placed.doclet.memberof !== placed.former.memberof;
    };
    if (settings.documented) exportDocumented(project);
    else if (settings.jsdocConfig && !isChosen)
      problems.push(...leftOutProblems(project, settings, isMoved), ...(isBundled ? scriptProblems(project) : []));
    if (!plugins.isEmpty) declareNewNames(index);
  }

  function narrowExports(linked: Linked): boolean {
    const index = new DocletIndex(linked.project, reader);
    const isLeftOut = accessFilter(opts);
    const isJoined = settings.documented && isBundled && makeModulesOfScripts(linked);
    const isMoved = !plugins.isEmpty && applyMoves(linked, index);
    if (isLeftOut) leaveOut(linked, index, isLeftOut);
    if (isChosen && !keepChosen(linked, index, isChosen, isBundled))
      problems.push(problem("nothing-selected", undefined));
    return isJoined || isMoved || isLeftOut !== undefined || isChosen !== undefined;
  }

  return { hooks: changesScan ? scanHooks(reader) : undefined, widenExports, narrowExports, problems };
}

function scanHooks(reader: DocletReader): ScanHooks {
  // Files are scanned one at a time.
  let reading: FileReading;
  return {
    source: (file, text) => (isJavaScript(file) ? reader.textOf(file, text) : text),
    comments: (source) => (reading = reader.read(source)).comments,
    doclets: (comment) => reading.parts.get(comment) ?? [],
  };
}
