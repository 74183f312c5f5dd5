// Runs a config file that is JavaScript.
import { posix } from "node:path";
import { createJiti } from "jiti";
import { compiledCodeFolder } from "../project/compiled-code.js";
import type { TextFile } from "../project/text-file.js";

/** Its default export, or its `module.exports`, whatever the package's format. Each call runs it anew. */
export async function importConfig(file: TextFile): Promise<unknown> {
  // Without its cache, jiti adds 90 ms to each run.
  const jiti = createJiti(file.path, {
    fsCache: compiledCodeFolder() ?? false,
    moduleCache: false,
    interopDefault: false,
  });
  try {
    const exported = await jiti.evalModule(file.text, { filename: file.path, async: true, forceTranspile: true });
    return await (Object(exported).__esModule ? Object(exported).default : exported);
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error))
      .split("\n", 1)[0]!
      .replace("ParseError:", "")
      .trim();
    throw file.fault(placeOfError(error, file.path), `The config could not be loaded: ${cause}`);
  }
}

/** jiti keeps the lines of the code that it runs, but not the columns. */
function placeOfError(error: unknown, path: string): { line: number; column: number } {
  const afterName = String((error as Error | undefined)?.stack).split(`${posix.basename(path)}:`)[1] ?? "";
  return { line: Number.parseInt(afterName, 10) || 1, column: 1 };
}
