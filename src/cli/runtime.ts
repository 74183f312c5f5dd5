// Settings of the whole process, which only the command may make.
import { setFlagsFromString } from "node:v8";
import { keepCompiledCode } from "../cache/compiled-code.js";

export function tuneRuntime(): void {
  // Node 20 optimises more functions than a run of seconds pays for, on the cores that the scan and the compiler need.
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=400000");
  // The heap grows until the build ends, and each full collection on the way finds little.
  setFlagsFromString("--heap-growing-percent=300");
  keepCompiledCode();
}
