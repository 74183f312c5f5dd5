import { spawn } from "node:child_process";

const TIME_LIMIT_SECONDS = 600;
const CRASH = /^\s+at .*:\d+:\d+\)?$|^panic: |^FATAL ERROR: /m;
/** Node 20 parses these certificates before it runs any script, which the native tsc 7 does not. No tool needs them. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Starts a command. `ended` gives its time and output, and a `failure` if it crashed or was stopped. */
export function start([command, ...args], cwd, seconds = TIME_LIMIT_SECONDS) {
  const started = performance.now();
  const child = spawn(command, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], timeout: seconds * 1000 });
  const stop = () => child.kill();
  process.on("exit", stop);
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed += chunk));
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => {
      process.off("exit", stop);
      const hasCrashed = status === null || (status !== 0 && CRASH.test(printed));
      const failure = child.killed ? "timed out" : hasCrashed ? "crashed" : undefined;
      resolve({ seconds: (performance.now() - started) / 1000, status, printed, failure });
    });
  });
  return { child, ended };
}
