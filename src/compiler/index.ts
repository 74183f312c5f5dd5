// The one door to TypeScript 7.
import { findErrors } from "./errors.js";
import { askLibrary } from "./library.js";
import { Programs } from "./programs.js";
import type { Compiler, Unwritten } from "./requests.js";

export { installedTypes } from "./library.js";
export { causeOf } from "./quote.js";
export { CompilerFailure } from "./process.js";
export { letWarmUpProceed } from "./programs.js";
export { isDom, isWorker } from "./standard-libraries.js";
export type * from "./requests.js";

export interface NativeCompiler extends Compiler {
  /** Has the compiler parse the platform's declarations, as `folder` sees them, while we read the sources. */
  warmUp(folder: string, inputCount: number): Promise<void>;
  close(): Promise<void>;
}

/** On demand, since it imports the compiler's client, which a build with no requests has no use for. */
const loadTypesAt = () => import("./types-at.js");

/** The process starts at the first request, or at `warmUp`. */
export function nativeCompiler(cwd: string, unwritten?: Unwritten): NativeCompiler {
  const programs = new Programs(cwd, unwritten);
  return {
    libraryNames: (request) => askLibrary(programs, request),
    errors: (request) => findErrors(programs, request),
    typesAt: async (request) => (await loadTypesAt()).findTypes(programs, request),
    globals: async (request) => (await loadTypesAt()).findGlobals(programs, request),
    refusals: async (request) => (await import("./uses.js")).findRefusals(programs, request),
    subjects: async (request) => (await import("./uses.js")).findSubjects(programs, request),
    warmUp: (folder, inputCount) => programs.warmUp(folder, inputCount),
    close: () => programs.close(),
  };
}
