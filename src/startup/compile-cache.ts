// Node 22.1 and later can keep compiled code between runs. Node 20 has no such cache.
import Module from "node:module";
import { compiledCodeFolder } from "../project/compiled-code.js";

/** ts-morph is 13 MB of code to compile. Gain: about 0.2 s of each build, on Node 22. */
export function enableCompileCache(): void {
  const enable = (Module as { enableCompileCache?: (folder: string) => void }).enableCompileCache;
  const folder = enable && compiledCodeFolder();
  if (folder) enable(folder);
}
