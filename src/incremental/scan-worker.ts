// What a scan worker does.
import { workerData } from "node:worker_threads";
import { storedScan } from "./scans.js";
import { LIMITS } from "../model/limits.js";
import { statOf } from "../project/disk.js";
import { readText } from "../project/read-text.js";
import { TypeReader } from "../types/index.js";
import { scanFile } from "../scan/index.js";
import type { WorkOrder } from "./scan-workers.js";

const { files, taken, port } = workerData as WorkOrder;
const types = new TypeReader();

for (const [index, file] of [...files.entries()].reverse()) {
  if (Atomics.exchange(taken, index, 1) !== 0 || (statOf(file)?.size ?? 0) > LIMITS.fileSize) continue;
  try {
    const text = readText(file);
    port.postMessage([file, storedScan(text, scanFile(file, text, types))]);
  } catch {
    // The build meets the same fault, and reports it.
  }
}
