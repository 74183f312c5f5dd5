// Settings of the whole process, which only the command may make. Each gain is in processor time, on two cores.
import { setFlagsFromString } from "node:v8";

const LIGHTER_OPTIMISING = [
  "--interrupt-budget=130000",
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-loop-peeling",
  "--no-turbo-escape",
];

/** This must come before any work. V8 aborts the process if a flag changes while another thread optimises a function. */
export function tuneRuntime(): void {
  // Node 20's V8 optimises more than a run of seconds pays for. Gain: about 30% of a cold build of OpenLayers.
  if (process.versions.v8.startsWith("11.")) for (const flag of LIGHTER_OPTIMISING) setFlagsFromString(flag);
  // V8 may decide that syntax trees live long, and keep each until a full collection. Gain: up to a tenth on OpenLayers.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // By default the heap may grow fourfold between full collections. Gain: a sixth of this process's memory on Cesium.
  setFlagsFromString("--heap-growing-percent=50");
}
