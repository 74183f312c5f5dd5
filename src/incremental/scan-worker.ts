// What a scan worker does.
import { serialize } from "node:v8";
import { workerData } from "node:worker_threads";
import { LIMITS } from "../model/limits.js";
import { statOf } from "../project/disk.js";
import { readText } from "../project/read-text.js";
import { createScanner } from "../scan/index.js";
import { keyOfScan } from "./memo.js";
import type { WorkOrder } from "./scan-workers.js";

const { files, taken, port } = workerData as WorkOrder;
const scan = createScanner();

for (const [index, file] of [...files.entries()].reverse()) {
  if (Atomics.exchange(taken, index, 1) !== 0 || (statOf(file)?.size ?? 0) > LIMITS.fileSize) continue;
  try {
    const text = readText(file);
    port.postMessage([keyOfScan(file, text), serialize(scan(file, text).module)]);
  } catch {
    // The build meets the same fault, and reports it.
  }
}
