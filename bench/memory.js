// The peak resident memory of a process together with its descendants.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** Each process counts with its own peak so far, which the kernel keeps, so that little is missed between samples. */
function kilobytesOnLinux(pid) {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + kilobytesOnLinux(child), own);
  } catch {
    return 0; // It ended while we read.
  }
}

function kilobytesByPs(pid) {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const all = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const sizeOf = ([id, , size]) => all.reduce((sum, row) => sum + (row[1] === id ? sizeOf(row) : 0), size);
  return sizeOf(all.find(([id]) => id === pid) ?? [pid, 0, 0]);
}

/** Samples until the returned function is called, which gives the peak in megabytes. Windows gives none. */
export function watchMemory(pid) {
  if (process.platform === "win32") return () => undefined;
  const [sample, interval] = process.platform === "linux" ? [kilobytesOnLinux, 25] : [kilobytesByPs, 100];
  let peak = 0;
  const timer = setInterval(() => (peak = Math.max(peak, sample(pid))), interval);
  return () => {
    clearInterval(timer);
    return peak ? peak / 1024 : undefined;
  };
}
